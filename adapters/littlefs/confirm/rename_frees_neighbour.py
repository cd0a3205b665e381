# The name that a rename hides between its two commits is hidden from the allocator too. If the second commit needs
# a block, that file's blocks pass for free, and later writes destroy it. It takes no cut.
from _aged import Watched, crowd, stop_short
from _flash import conclude, get, put

flash = Watched()
volume = flash.mount()
volume.mkdir("/from")
volume.mkdir("/to")
put(volume, "/from/a")
put(volume, "/from/b", b"precious" * 400)
crowd(flash, "/from/some")
volume = stop_short(flash, lambda volume, turn: put(volume, "/from/a"))

volume.rename("/from/a", "/to/a")
for turn in range(16):
    put(volume, "/other", b"!" * 3000)
found = get(flash.mount(), "/from/b")
print("after the rename of /from/a and writes to /other, /from/b begins with", found[:16])
conclude(found != b"precious" * 400)
