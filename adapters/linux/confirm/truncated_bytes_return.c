/* UBIFS: a truncation into a dirty page writes the shortened page through the journal's head for data, and its own node
 * through the other head. If only that one is flushed, the old page outlives the cut, beyond the end of the file. */
#include <sys/mount.h>

#include "_guest.h"

enum { OLD_SIZE = 200, NEW_SIZE = 20 };

static void mount_ubifs(void) {
    must(mount("ubi0_0", "/volume", "ubifs", 0, "compr=none"));
    must(chdir("/volume"));
}

void confirm(void) {
    static uint8_t image[CHIP_BYTES];
    char bytes[OLD_SIZE];
    load("deflate");
    load("zstd");
    load("ubifs");
    use_chip("ramnand");
    attach_ubi();
    make_ubi_volume(26);
    mount_ubifs();
    int file = must(open("file", O_WRONLY | O_CREAT, 0644));
    must(write(file, memset(bytes, 'o', OLD_SIZE), OLD_SIZE));
    must(fsync(file));
    must(pwrite(file, "n", 1, 0));
    must(ftruncate(file, NEW_SIZE));
    /* These fill a page of the head that has the truncation. */
    must(mkdir("one", 0755));
    must(mkdir("two", 0755));
    save_chip(image);
    close(file);
    unmount();

    detach_ubi();
    restore_chip(image);
    attach_ubi();
    mount_ubifs();
    file = must(open("file", O_RDWR));
    if (lseek(file, 0, SEEK_END) != NEW_SIZE) return;
    must(ftruncate(file, OLD_SIZE));
    close(file);
    unmount();
    mount_ubifs();
    must(read(must(open("file", O_RDONLY)), bytes, OLD_SIZE));
    if (bytes[NEW_SIZE] == 'o') shown("a file of %d bytes was extended, and has old bytes in place of zeros", NEW_SIZE);
}
