/* pairfs: a small file system for NOR flash that survives power cuts. It knows nothing of the checker.
 *
 * The whole volume is held in memory. The flash has two halves, and one of them holds a log with a record for each
 * change. When the log is full, the volume is written afresh to the other half. */
#ifndef PAIRFS_H
#define PAIRFS_H

#include <stddef.h>
#include <stdint.h>

enum { PAIRFS_UNIT = 256, PAIRFS_UNITS = 48, PAIRFS_NAME_MAX = 15, PAIRFS_FILE_MAX = 3072, PAIRFS_HALF = 16384 };

enum pairfs_error {
    PAIRFS_NOT_FOUND = -1, PAIRFS_EXISTS = -2, PAIRFS_INVALID = -3, PAIRFS_FULL = -4, PAIRFS_TOO_BIG = -5,
    PAIRFS_UNFORMATTED = -6
};

struct pairfs_flash {
    uint32_t block_size;
    int (*read)(uint64_t address, void *into, size_t length);
    int (*program)(uint64_t address, const void *from, size_t length);
    int (*erase)(uint32_t block);
};

int pairfs_format(const struct pairfs_flash *flash);
int pairfs_mount(const struct pairfs_flash *flash);

/* Files and directories are known by a number, which this returns. */
int pairfs_find(const char *path);
int pairfs_is_directory(int node);
uint32_t pairfs_size(int node);
void pairfs_list(int directory, void (*each)(const char *name));

int pairfs_make(const char *path, int directory);
int pairfs_remove(const char *path, int directory);
int pairfs_rename(const char *from, const char *to);
int pairfs_read(int file, uint32_t position, void *into, size_t length);
int pairfs_write(int file, uint32_t position, const void *from, size_t length);
int pairfs_resize(int file, uint32_t size);

#endif
