# A rename that fails with ENOSPC stays pending, and the next change of anything deletes the file that was to be moved.
from _aged import fill
from _flash import Flash, conclude, get, names, put

flash = Flash()
volume = flash.mount()
volume.mkdir("/from")
volume.mkdir("/to")
put(volume, "/from/file", b"precious")
put(volume, "/other")
fill(flash, volume)
try:
    for number in range(1000):
        put(volume, "/to/empty-file-%03d" % number)
except OSError:
    print("the volume is full, and so is /to")

try:
    volume.rename("/from/file", "/to/file-under-its-new-name")
    conclude(False)
except OSError as error:
    print("the rename fails with", repr(error), "and /from/file gives", repr(get(volume, "/from/file")))

volume.remove("/other")
volume = flash.mount()
put(volume, "/later")
old, new = get(volume, "/from/file"), get(volume, "/to/file-under-its-new-name")
print("after /other is removed, the old name gives", repr(old), "and the new one", repr(new))
conclude(isinstance(old, OSError) and isinstance(new, OSError))
