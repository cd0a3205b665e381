# If a mkdir is the first change after one cut and is cut too, the next mount does not see that a repair is due.
# The new directory's blocks then pass for free. Give the argument `once` to leave out the first cut: all is well then.
import sys
from _aged import Watched, stop_short
from _flash import conclude, names, put

flash = Watched()
volume = flash.mount()
for path in "/b", "/a", "/a/gone":
    volume.mkdir(path)
volume = stop_short(flash, lambda volume, turn: put(volume, "/b/file", b"%020d" % turn), lambda: flash.root_written)

flash.writes_left = None if sys.argv[1:] == ["once"] else 1
try:
    volume.rmdir("/a/gone")
except OSError:
    print("the power failed in rmdir")

volume = flash.mount()
flash.cut_after_root = True
try:
    volume.mkdir("/b/new")
except OSError:
    print("the power failed in mkdir, while the pair of /b was being moved")

volume = flash.mount()
put(volume, "/b/new/file", b"precious")
for turn in range(16):
    put(volume, "/other", b"!" * 3000)
try:
    found = names(flash.mount(), "/b/new")
except OSError as error:
    found = error
print("after writes to /other, listing /b/new gives", repr(found))
conclude(found != ["file"])
