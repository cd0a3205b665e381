# Moving the only file of a directory into the next directory crashes, once the pair of blocks of that one is due to move.
# The crash ends MicroPython, so the script runs itself as a child.
import os
import sys
from _flash import Flash, conclude, put

SIGSEGV = 11

if sys.argv[1:] == ["child"]:
    volume = Flash(block_size=4096).mount()
    volume.mkdir("/done")
    volume.mkdir("/new")
    for turn in range(20000):
        put(volume, "/new/file", b"%d" % turn)
        volume.rename("/new/file", "/done/file")
        if turn % 1000 == 0:
            print(turn, "renames have passed")
    sys.exit(0)

status = os.system("exec '%s' '%s' child" % (sys.executable, sys.argv[0]))
print("the child ended with wait status", status)
conclude(status & 127 == SIGSEGV)
