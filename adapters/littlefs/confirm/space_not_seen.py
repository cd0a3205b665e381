# Once littlefs has found the volume full, making a file or renaming one does not see the blocks that are freed afterwards.
from _aged import fill
from _flash import Flash, conclude, put

flash = Flash()
volume = flash.mount()
volume.mkdir("/d")
fill(flash, volume)
try:
    for number in range(1000):
        path = "/d/empty-file-%03d" % number
        put(volume, path)
except OSError:
    print("the volume is full")

volume.remove("/big")
print("after /big is removed,", volume.statvfs("/")[3], "of", flash.blocks, "blocks are free")
try:
    put(volume, path)
except OSError as error:
    print("making", path, "still fails with", repr(error))
    put(flash.mount(), path)
    print("after a mount it succeeds")
    conclude(True)
conclude(False)
