package org.flashoracle.model;

import org.flashoracle.spec.Capacity;
import org.flashoracle.spec.FileType;

/**
 * One object, whatever names it has.
 *
 * @param links its number of names
 * @param everLinked whether it was ever given a further name, which costs space
 * @param touched the volume's epoch when it was last touched, in the sense of the isolated contract
 */
record Inode(int id, FileType type, Meta meta, Body body, int links, boolean everLinked, int touched) {
    static final int ROOT = 0;

    boolean isDirectory() {
        return body instanceof Body.Directory;
    }

    boolean isUnknown() {
        return body instanceof Body.Unknown;
    }

    Body.File file() {
        return (Body.File) body;
    }

    Body.Directory directory() {
        return (Body.Directory) body;
    }

    long size() {
        if (body instanceof Body.File file) {
            return file.content().size();
        }
        return body instanceof Body.Symlink link ? link.bytes().size() : 0;
    }

    /** Its cost in the units of the capacity. */
    long units(Capacity capacity) {
        long headers = id == ROOT ? 0 : everLinked ? 1L + links : 1;
        return headers * capacity.unitsPerObject() + (body instanceof Body.File file ? file.units() : 0);
    }

    Inode with(Meta value) {
        return new Inode(id, type, value, body, links, everLinked, touched);
    }

    Inode with(Body value) {
        return new Inode(id, type, meta, value, links, everLinked, touched);
    }

    Inode withLinks(int count) {
        return new Inode(id, type, meta, body, count, everLinked || count > 1, touched);
    }

    Inode touchedIn(int epoch) {
        return new Inode(id, type, meta, body, links, everLinked, epoch);
    }
}
