# With no cut, a mkdir during which three pairs move counts its orphans below zero, and writes that as the global state.
from _aged import Watched, crowd, stop_short
from _flash import conclude, names, put

flash = Watched()
volume = flash.mount()
for turn in range(130):  # The harm depends on what block 0 holds.
    put(volume, "/other", b"%020d" % turn)
volume.mkdir("/p")
volume.mkdir("/p/d")
put(volume, "/p/d/z")
put(crowd(flash, "/p/d/m"), "/p/d/m-file-999")  # /p/d now has two pairs.
put(flash.mount(), "/p/d/a")
for path in "/p/d/z", "/p/d/a", "/p/file":  # An update writes to two blocks only if its pair moves.
    volume = stop_short(flash, lambda volume, turn: put(volume, path, b"%020d" % turn), lambda: len(flash.touched) > 1)

volume.mkdir("/p/d/b")
print("mkdir succeeded")
try:
    put(flash.mount(), "/later")
    found = sorted(names(flash.mount(), "/"))
except OSError as error:
    found = error
print("after making /later, a mount and a listing of / give", repr(found))
conclude(found != ["later", "other", "p"])
