/* Puts pairfs behind the kit. Start your own adapter from a copy of this file. */
#include <errno.h>

#include "flashoracle.h"
#include "pairfs.h"

enum { HANDLES = 4 };

static const struct pairfs_flash flash = {4096, fo_read_at, fo_program_at, fo_erase};
static int files[HANDLES];

/* Without the feature posix-errors, only "no space" and "I/O error" must be told from the rest. */
static int result(int code) {
    switch (code) {
    case PAIRFS_FULL: return -ENOSPC;
    case PAIRFS_UNFORMATTED: return -EIO;
    case PAIRFS_NOT_FOUND: return -ENOENT;
    default: return code < 0 ? -EINVAL : code;
    }
}

static int do_format(void) { return result(pairfs_format(&flash)); }
static int do_mount(void) { return result(pairfs_mount(&flash)); }
static int do_create(const char *path) { return result(pairfs_make(path, 0)); }
static int do_mkdir(const char *path) { return result(pairfs_make(path, 1)); }
static int do_unlink(const char *path) { return result(pairfs_remove(path, 0)); }
static int do_rmdir(const char *path) { return result(pairfs_remove(path, 1)); }
static int do_rename(const char *from, const char *to) { return result(pairfs_rename(from, to)); }

static int do_stat(const char *path, struct fo_stat *stat) {
    int node = pairfs_find(path);
    if (node < 0) return result(node);
    stat->type = pairfs_is_directory(node) ? FO_DIRECTORY : FO_FILE;
    stat->size = pairfs_size(node);
    return 0;
}

static int do_list(const char *path) {
    int node = pairfs_find(path);
    if (node < 0) return result(node);
    if (!pairfs_is_directory(node)) return -ENOTDIR;
    pairfs_list(node, fo_emit);
    return 0;
}

static int do_open(int handle, const char *path) {
    int node = files[handle] = pairfs_find(path);
    return node < 0 ? result(node) : pairfs_is_directory(node) ? -EISDIR : 0;
}

static int do_read(int handle, int64_t position, void *into, size_t length) {
    return position > PAIRFS_FILE_MAX ? 0 : result(pairfs_read(files[handle], (uint32_t)position, into, length));
}

static int do_write(int handle, int64_t position, const void *from, size_t length) {
    return result(pairfs_write(files[handle], (uint32_t)position, from, length));
}

static int do_truncate(int handle, int64_t size) { return result(pairfs_resize(files[handle], (uint32_t)size)); }

int main(void) {
    struct fo_adapter adapter = {
        .name = "pairfs",
        .chip = "nor:256x16x8",
        .contract = "strict",
        .features = "truncate gaps rename-over rename-open coherent-handles",
        .unit_bytes = PAIRFS_UNIT,
        .units = PAIRFS_UNITS,
        .units_per_object = 1,
        .max_name = PAIRFS_NAME_MAX,
        .max_file_size = PAIRFS_FILE_MAX,
        .handles = HANDLES,
        .handles_per_file = HANDLES,
        .rewind = 1,
        .format = do_format,
        .mount = do_mount,
        .create = do_create,
        .mkdir = do_mkdir,
        .unlink = do_unlink,
        .rmdir = do_rmdir,
        .rename = do_rename,
        .stat = do_stat,
        .list = do_list,
        .open = do_open,
        .read = do_read,
        .write = do_write,
        .truncate = do_truncate,
    };
    return fo_serve(&adapter);
}
