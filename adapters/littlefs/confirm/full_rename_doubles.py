# On a full volume, a cut in a rename leaves both names, if the new name's pair was due to move and found no free block.
from _aged import fill
from _flash import Flash, conclude, names, put

flash = Flash(block_size=512, progsize=512)  # Every update compacts, so a pair is soon due.
volume = flash.mount()
for path in "/x", "/y":
    volume.mkdir(path)
    put(volume, path + "/a")
put(volume, "/x/file", b"data")
fill(flash, volume)

old, new = "/x/file", "/y/file"
for turn in range(500):
    before = bytes(flash.bytes)
    for writes in range(1, 100):
        flash.bytes[:] = before
        volume = flash.mount()
        flash.writes_left = writes
        try:
            volume.rename(old, new)
            break
        except OSError:
            volume = flash.mount()
        if "file" in names(volume, "/x") and "file" in names(volume, "/y"):
            put(volume, "/x/a")
            volume = flash.mount()
            print("after a cut in rename", turn, "and a further write, /x holds", names(volume, "/x"), "and /y", names(volume, "/y"))
            conclude("file" in names(volume, "/x") and "file" in names(volume, "/y"))
    old, new = new, old
conclude(False)
