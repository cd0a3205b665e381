# A cut in a rename, while the new name's pair both splits and moves, makes the recovery delete a file that had no part in it.
from _aged import Watched, stop_short
from _flash import conclude, names, put

flash = Watched()
volume = flash.mount()
volume.mkdir("/d")
volume.mkdir("/a")
put(volume, "/file")
put(volume, "/keep", b"precious")
for number in range(88):  # Nearly half a block, so that one long name more splits the pair.
    put(volume, "/d/some-file-%03d" % number)
volume = stop_short(flash, lambda volume, turn: put(volume, "/d/z", b"%020d" % turn), lambda: flash.root_written)

flash.cut_after_root = True
try:
    volume.rename("/file", "/d/" + "n" * 200)
except OSError:
    print("the power failed while the pair of /d was being moved")

put(flash.mount(), "/a/later")
left = names(flash.mount(), "/")
print("after the cut and a write, / holds", left)
conclude("keep" not in left)
