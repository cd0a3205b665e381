# With no cut, mkdir in a large directory damages it, if the last pair moves and that makes the new name's pair split.
from _aged import Watched, crowd, stop_short
from _flash import conclude, names, put

flash = Watched()
volume = flash.mount()
volume.mkdir("/d")
put(volume, "/d/z")
put(crowd(flash, "/d/m"), "/d/m-file-999")  # /d now has two pairs.
crowd(flash, "/d/a")
volume = stop_short(flash, lambda volume, turn: put(volume, "/d/z", b"%020d" % turn))

before = names(volume, "/d")
volume.mkdir("/d/m-file-045-dir")
volume = flash.mount()
lost = []
for name in before + ["m-file-045-dir"]:
    try:
        volume.stat("/d/" + name)
    except OSError:
        lost.append(name)
print("mkdir succeeded, and", len(lost), "of", len(before) + 1, "names cannot be found, such as", lost[:3])
conclude(bool(lost))
