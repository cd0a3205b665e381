package org.flashoracle.engine.generate;

import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.flashoracle.model.Known;
import org.flashoracle.model.OpenSlot;
import org.flashoracle.spec.Call;
import org.flashoracle.spec.Capabilities;
import org.flashoracle.spec.FileRef;
import org.flashoracle.spec.FileType;
import org.flashoracle.spec.Op;
import org.flashoracle.spec.OpenMode;

/** Draws what firmware calls, as far as the target offers it: open modes, writing on, sizes, and reading directories. */
final class FirmwareCalls {
    private final TraceBuilder builder;
    private final Capabilities declared;
    private final ArgumentGenerator pick;
    private final SplittableRandom random;
    private final Deque<Op> phrase;

    /** @param phrase takes the operations that are to follow the one that is drawn */
    FirmwareCalls(TraceBuilder builder, ArgumentGenerator pick, SplittableRandom random, Deque<Op> phrase) {
        this.builder = builder;
        this.declared = builder.capabilities;
        this.pick = pick;
        this.random = random;
        this.phrase = phrase;
    }

    /** Hands over each kind, with its weight. */
    void forEach(BiConsumer<Integer, Supplier<Op>> kinds) {
        if (!declared.openModes().isEmpty()) {
            kinds.accept(4, this::openOrClose);
            kinds.accept(2, this::useFile);
        }
        if (declared.offers(Call.NEXT)) {
            kinds.accept(5, () -> onOpenFile(slot -> onward(slot, random.nextInt(3) != 0)));
        }
        if (declared.offers(Call.SIZE)) {
            kinds.accept(1, () -> onOpenFile(Op.Size::new));
        }
        if (declared.offers(Call.OPENDIR)) {
            kinds.accept(3, this::stepThroughDirectory);
            kinds.accept(1, this::listWhileChanging);
        }
    }

    private Op openOrClose() {
        int slot = anySlot();
        return pick.closing(slot).orElseGet(() -> open(slot, anyMode()));
    }

    /** As {@code fopen} is used: a file is opened, read or written in pieces, perhaps flushed, and mostly closed. */
    private Op useFile() {
        int slot = anySlot();
        OpenMode mode = anyMode();
        pick.closing(slot).ifPresent(phrase::add);
        phrase.add(open(slot, mode));
        for (int pieces = 1 + random.nextInt(3); pieces > 0; pieces--) {
            phrase.add(onward(slot, mode.has(OpenMode.WRITE) && (!mode.has(OpenMode.READ) || random.nextInt(3) != 0)));
            if (random.nextInt(4) == 0) {
                phrase.add(random.nextBoolean() ? new Op.Size(slot) : new Op.Fsync(new FileRef.Handle(slot)));
            }
        }
        if (random.nextInt(4) != 0) {
            phrase.add(new Op.Close(slot));
        }
        return phrase.remove();
    }

    private Op open(int slot, OpenMode mode) {
        boolean makes =
                mode.has(OpenMode.CREATE) && random.nextInt(mode.has(OpenMode.EXCL) ? 8 : 2) != 0 && !pick.isCrowded();
        return new Op.OpenWith(
                slot,
                makes ? pick.newPath() : random.nextInt(8) == 0 ? pick.anyPath() : pick.path(FileType.FILE),
                mode);
    }

    private Op onward(int slot, boolean writes) {
        return writes ? new Op.WriteNext(slot, pick.length(0), pick.fill()) : new Op.ReadNext(slot, pick.length(0));
    }

    /** One step of a listing, which other operations come between. */
    private Op stepThroughDirectory() {
        List<OpenSlot> listings = pick.slots(slot -> slot.kind() == OpenSlot.Kind.NAMES);
        if (listings.isEmpty()) {
            return new Op.Opendir(anySlot(), directory());
        }
        int slot = anyOf(listings);
        return random.nextInt(8) == 0 ? new Op.Closedir(slot) : new Op.Readdir(slot);
    }

    /** A whole listing, past its end, while names in that directory are made, removed and renamed. */
    private Op listWhileChanging() {
        int slot = anySlot();
        String directory = directory();
        String prefix = directory.length() == 1 ? directory : directory + "/";
        List<String> names = pick.children(prefix.substring(0, prefix.length() - 1)).stream()
                .map(Known::path)
                .toList();
        pick.closing(slot).ifPresent(phrase::add);
        phrase.add(new Op.Opendir(slot, directory));
        int made = 0;
        for (int read = 0; read <= names.size() + made; read++) {
            phrase.add(new Op.Readdir(slot));
            if (read < names.size() && random.nextInt(3) == 0) {
                String old = names.get(random.nextInt(names.size()));
                String fresh = prefix + pick.name();
                phrase.add(List.of(new Op.Unlink(old), new Op.Rename(old, fresh), builder.room.create(fresh))
                        .get(random.nextInt(3)));
                made++;
            }
        }
        phrase.add(new Op.Closedir(slot));
        return phrase.remove();
    }

    private String directory() {
        return !declared.offers(Call.MKDIR) || random.nextBoolean() ? "/" : pick.path(FileType.DIRECTORY);
    }

    /** If no file is open, one is opened instead. */
    private Op onOpenFile(IntFunction<Op> use) {
        List<OpenSlot> files = pick.slots(slot -> slot.kind() == OpenSlot.Kind.FILE);
        return files.isEmpty() ? new Op.Open(anySlot(), pick.path(FileType.FILE)) : use.apply(anyOf(files));
    }

    private int anyOf(List<OpenSlot> slots) {
        return slots.get(random.nextInt(slots.size())).slot();
    }

    private int anySlot() {
        return 1 + random.nextInt(OpGenerator.SLOTS);
    }

    private OpenMode anyMode() {
        return declared.openModes().get(random.nextInt(declared.openModes().size()));
    }
}
