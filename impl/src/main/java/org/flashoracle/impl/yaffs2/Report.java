package org.flashoracle.impl.yaffs2;

/**
 * What reading an image has come across.
 *
 * @param problems damage: no power cut explains it
 * @param notices what was passed over or changed, though a sound volume may have it
 */
record Report(Findings problems, Findings notices) {
    Report() {
        this(new Findings(), new Findings());
    }
}
