/* A target with a fixed tree, each of whose calls uses the device at random. What it reads, whether its writes fail and
 * the order of its calls all go into one hash, which steers it and which it gives as the contents of its files. */
#include <errno.h>
#include <string.h>

#include "flashoracle.h"

enum { PAGES = 4, BLOCKS = 16, RAW = 512 + 16 };

static uint64_t hash;
static uint32_t next_page[BLOCKS];
static int is_erased[BLOCKS];

static uint32_t mix(uint64_t value) { return (uint32_t)((hash = (hash ^ value) * 0x9E3779B97F4A7C15u + 1) >> 33); }

static int stir(const char *call, const char *path) {
    unsigned char bytes[RAW];
    for (; *call; call++) mix((unsigned char)*call);
    for (; *path; path++) mix((unsigned char)*path);
    mix((uint64_t)fo_now());
    for (int i = 0; i < 30; i++) {
        uint32_t block = mix(0) % BLOCKS, page = block * PAGES + mix(0) % PAGES, split = mix(0) % RAW;
        fo_read(page, 0, bytes, split);
        fo_read(page, split, bytes + split, RAW - split);
        for (int at = 0; at < RAW; at++) bytes[at] = (unsigned char)mix(bytes[at]);
        if (mix(0) % 4 != 0) continue;
        if (is_erased[block] && next_page[block] < PAGES) {
            mix((uint64_t)fo_program(block * PAGES + next_page[block]++, 0, bytes, RAW));
        } else {
            mix((uint64_t)fo_erase(block));
            is_erased[block] = 1;
            next_page[block] = 0;
        }
    }
    return 0;
}

static int do_mount(void) { return stir("mount", ""); }
static int do_create(const char *path) { return stir("create", path); }
static int do_open(int handle, const char *path) { return stir("open", path), strstr(path, "shut") ? -EPERM : handle; }
static int do_close(int handle) { return stir("close", "") + handle; }
static int64_t do_space(void) { return stir("space", ""), mix(0); }

static int do_stat(const char *path, struct fo_stat *stat) {
    stat->type = !path[1] || strcmp(path, "/d") == 0 ? FO_DIRECTORY : FO_FILE;
    stat->size = sizeof hash + (strstr(path, "short") != NULL);
    return stir("stat", path), strstr(path, "gone") ? -ENOENT : 0;
}

/* The last two sort one way as UTF-8 and the other way in Java. */
static int do_list(const char *path) {
    static const char *const names[] = {"z", "short", "d", "gone", "shut", "a", "\xEF\xBC\xA1", "\xF0\x9F\x98\x80"};
    for (int i = 0; i < (fo_now() % 3 == 0 && path[1] ? 8 : 6); i++) fo_emit(names[i]);
    return stir("list", path);
}

static int do_read(int handle, int64_t position, void *into, size_t length) {
    stir("read", "");
    if (position > 0 || length < sizeof hash) return handle;
    memcpy(into, &hash, sizeof hash);
    return sizeof hash;
}

static int do_write(int handle, int64_t position, const void *from, size_t length) {
    (void)handle, (void)position, (void)from;
    return stir("write", ""), mix(0) % 3 == 0 ? -ENOSPC : (int)length;
}

int main(void) {
    struct fo_adapter adapter = {
        .name = "restless", .chip = "nand:512+16x4x16", .contract = "strict", .features = "space",
        .unit_bytes = 512, .units = 8, .format = do_mount, .mount = do_mount, .create = do_create, .mkdir = do_create,
        .stat = do_stat, .list = do_list, .space = do_space,
        .open = do_open, .close = do_close, .read = do_read, .write = do_write,
    };
    return fo_serve(&adapter);
}
