# A commit that does not fit leaves its last bytes in the program cache. The next close of a file programs them, and if
# their block has gone to that file meanwhile, its data is damaged. With assertions on, lfs_bd_prog usually stops first.
from _flash import Flash, conclude, get, put

flash = Flash(block_size=256, blocks=16)
volume = flash.mount()
volume.mkdir("/d")
data = b"x" * 2600

# The block must be a fresh one, as it is when the pair of /d is due to move: once in about 100 compactions.
for turn in range(1000):
    put(volume, "/data", b"x" * 100)
    put(volume, "/d/small", b"%d" % turn)
    try:
        put(volume, "/d/" + "n" * 250)
    except OSError:
        pass  # Rightly refused: the name does not fit in a block.
    with volume.open("/data", "ab") as file:
        file.write(data[100:])
    found = get(volume, "/data")
    if found != data:
        print("in turn", turn, "/data was written and closed without an error, but gives", repr(found if isinstance(found, OSError) else found.strip(b"x")))
        conclude(True)
conclude(False)
