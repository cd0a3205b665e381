# After a cut in the move of a directory's pair, the recovery takes the blocks of the file that was just closed for free.
from _aged import Watched, crowd, stop_short
from _flash import conclude, get, put

flash = Watched()
volume = flash.mount()
volume.mkdir("/b")
volume.mkdir("/a")
put(volume, "/b/file", b"old" * 1000)
crowd(flash, "/a/some")
volume = stop_short(flash, lambda volume, turn: put(volume, "/b/file", b"old" * 1000), lambda: flash.root_written)

flash.cut_after_root = True
try:
    put(volume, "/b/file", b"new" * 1000)
except OSError:
    print("the power failed while the pair of /b was being moved")

volume = flash.mount()
recovered = get(volume, "/b/file")
for turn in range(16):
    put(volume, "/other", b"!" * 3000)
    later = get(volume, "/b/file")
    if later != recovered:
        break
print("after the cut /b/file begins with", recovered[:12], "and after writes to /other with", later[:12])
conclude(recovered == b"new" * 1000 and later != recovered)
