# Helpers that bring a pair of blocks to the brink of a split, or of a move. They watch only the device and the free space.
from _flash import Flash, put


class Watched(Flash):
    """With `cut_after_root` set, the power fails at the first write elsewhere that follows a write to the root's blocks."""

    cut_after_root = root_written = False
    touched = set()

    def writeblocks(self, block, data, offset):
        self.touched.add(block)
        if block < 2:
            self.root_written = True
        elif self.root_written and self.cut_after_root:
            self.writes_left = 0
        return super().writeblocks(block, data, offset)

    def mount(self):
        self.cut_after_root = self.root_written = False
        return super().mount()


def stop_short(flash, step, happened=None):
    """Calls step(volume, turn) until `happened()`, or until the free space falls. Takes back the last call, and mounts."""
    volume = flash.mount()
    free = volume.statvfs("/")[3]
    for turn in range(100000):
        before = bytes(flash.bytes)
        flash.touched.clear()
        step(volume, turn)
        if happened() if happened else volume.statvfs("/")[3] < free:
            flash.bytes[:] = before
            return flash.mount()
    raise AssertionError("it never happened")


def crowd(flash, prefix):
    """Makes empty files until one more update would split their pair."""
    return stop_short(flash, lambda volume, turn: put(volume, "%s-file-%03d" % (prefix, turn)))


def fill(flash, volume):
    """Makes /big as large as it can be."""
    for size in range(len(flash.bytes), 0, -flash.block_size // 2):
        try:
            return put(volume, "/big", bytes(size))
        except OSError:
            pass
