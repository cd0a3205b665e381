# On a full volume, making a file with a short name fails with ENAMETOOLONG, and not with ENOSPC.
from _aged import fill
from _flash import Flash, conclude, put

ENOSPC, ENAMETOOLONG = 28, 36

flash = Flash()
volume = flash.mount()
fill(flash, volume)

for number in range(1000):
    path = "/empty-file-%03d" % number
    try:
        put(volume, path)
    except OSError as error:
        print("making", path, "gives error", error.errno, "where ENOSPC is", ENOSPC, "and ENAMETOOLONG is", ENAMETOOLONG)
        conclude(error.errno == ENAMETOOLONG)
conclude(False)
