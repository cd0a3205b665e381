#include "pairfs.h"

#include <string.h>

/* Node 0 is the root. Every other takes a unit, so there is never need for more. */
enum { NODES = PAIRFS_UNITS + 1 };
enum type { FREE, REGULAR, DIRECTORY };
enum kind { HALF = 1, MAKE_FILE, MAKE_DIRECTORY, MOVE, REMOVE, WRITE, RESIZE };

/* On flash, in the processor's byte order, and followed by `length` bytes: a name, or data. */
struct record {
    uint32_t checksum;
    uint32_t argument; /* The parent, the position, the size, or a half's generation. */
    uint16_t length;
    uint8_t kind, node;
};

static struct node {
    uint8_t type, parent;
    uint32_t size;
    char name[PAIRFS_NAME_MAX + 1];
} nodes[NODES];

static uint8_t contents[NODES][PAIRFS_FILE_MAX];
static uint8_t buffer[sizeof(struct record) + PAIRFS_FILE_MAX];
static const struct pairfs_flash *flash;
static uint32_t generation; /* The live half is generation % 2. */
static uint32_t log_end;

/* ---- Records ---- */

/* FNV-1a, over the record in the buffer but for its checksum. */
static uint32_t checksum(size_t length) {
    uint32_t hash = 2166136261u;
    for (size_t i = sizeof hash; i < sizeof(struct record) + length; i++) hash = (hash ^ buffer[i]) * 16777619u;
    return hash;
}

static uint32_t put(uint32_t half, uint32_t offset, struct record record, const void *payload) {
    memcpy(buffer, &record, sizeof record);
    memcpy(buffer + sizeof record, payload, record.length);
    record.checksum = checksum(record.length);
    memcpy(buffer, &record, sizeof record);
    flash->program(half * PAIRFS_HALF + offset, buffer, sizeof record + record.length);
    return offset + sizeof record + record.length;
}

/* Returns whether a whole record is there, and leaves it in the buffer. */
static int get(uint32_t half, uint32_t offset, struct record *record) {
    if (offset + sizeof *record > PAIRFS_HALF) return 0;
    flash->read(half * PAIRFS_HALF + offset, record, sizeof *record);
    if (record->length > PAIRFS_FILE_MAX || offset + sizeof *record + record->length > PAIRFS_HALF) return 0;
    flash->read(half * PAIRFS_HALF + offset, buffer, sizeof *record + record->length);
    return record->checksum == checksum(record->length);
}

static int child(int directory, const char *name, size_t length) {
    for (int n = 1; n < NODES; n++) {
        const struct node *node = &nodes[n];
        if (node->type != FREE && node->parent == directory && strlen(node->name) == length &&
            memcmp(node->name, name, length) == 0) {
            return n;
        }
    }
    return PAIRFS_NOT_FOUND;
}

static void resize(int file, uint32_t size) {
    if (size > nodes[file].size) memset(contents[file] + nodes[file].size, 0, size - nodes[file].size);
    nodes[file].size = size;
}

/* Changes the volume in memory, for a new record and for an old one alike. */
static void apply(struct record record, const void *payload) {
    struct node *node = &nodes[record.node];
    if (record.kind == REMOVE) {
        node->type = FREE;
    } else if (record.kind == RESIZE) {
        resize(record.node, record.argument);
    } else if (record.kind == WRITE) {
        if (record.argument + record.length > node->size) resize(record.node, record.argument + record.length);
        memcpy(contents[record.node] + record.argument, payload, record.length);
    } else {
        int replaced = child((int)record.argument, payload, record.length);
        if (replaced > 0) nodes[replaced].type = FREE;
        if (record.kind != MOVE) *node = (struct node){.type = record.kind == MAKE_FILE ? REGULAR : DIRECTORY};
        node->parent = (uint8_t)record.argument;
        memcpy(node->name, payload, record.length);
        node->name[record.length] = '\0';
    }
}

/* ---- The log ---- */

static void rewrite(void) {
    uint32_t half = ++generation % 2, blocks = PAIRFS_HALF / flash->block_size;
    /* Even a half that reads as erased may have had its erase cut short. */
    for (uint32_t block = 0; block < blocks; block++) flash->erase(half * blocks + block);
    log_end = sizeof(struct record);
    for (uint8_t n = 1; n < NODES; n++) {
        const struct node *node = &nodes[n];
        if (node->type == FREE) continue;
        uint8_t kind = node->type == REGULAR ? MAKE_FILE : MAKE_DIRECTORY;
        log_end = put(half, log_end, (struct record){0, node->parent, (uint16_t)strlen(node->name), kind, n}, node->name);
        if (node->size > 0) log_end = put(half, log_end, (struct record){0, 0, (uint16_t)node->size, WRITE, n}, contents[n]);
    }
    /* The first record goes last: until it is whole, a mount takes the other half. */
    put(half, 0, (struct record){0, generation, 0, HALF, 0}, "");
}

static int commit(enum kind kind, int node, uint32_t argument, const void *payload, size_t length) {
    struct record record = {0, argument, (uint16_t)length, (uint8_t)kind, (uint8_t)node};
    apply(record, payload);
    if (log_end + sizeof record + length <= PAIRFS_HALF) {
        log_end = put(generation % 2, log_end, record, payload);
    } else {
        rewrite();
    }
    return 0;
}

static int is_erased_from(uint32_t offset) {
    uint8_t page[256], erased[sizeof page];
    memset(erased, 0xFF, sizeof erased);
    for (size_t length; offset < PAIRFS_HALF; offset += length) {
        length = sizeof page - offset % sizeof page;
        flash->read(generation % 2 * PAIRFS_HALF + offset, page, length);
        if (memcmp(page, erased, length) != 0) return 0;
    }
    return 1;
}

static void find_live_half(const struct pairfs_flash *device) {
    struct record record;
    flash = device;
    generation = 0;
    memset(nodes, 0, sizeof nodes);
    nodes[0].type = DIRECTORY;
    for (uint32_t half = 0; half < 2; half++) {
        if (get(half, 0, &record) && record.kind == HALF && record.argument > generation) generation = record.argument;
    }
}

int pairfs_format(const struct pairfs_flash *device) {
    find_live_half(device);
    rewrite();
    return 0;
}

int pairfs_mount(const struct pairfs_flash *device) {
    struct record record;
    find_live_half(device);
    if (generation == 0) return PAIRFS_UNFORMATTED;
    for (log_end = sizeof record; get(generation % 2, log_end, &record); log_end += sizeof record + record.length) {
        apply(record, buffer + sizeof record);
    }
    /* Nothing can be programmed over a torn record, so after one the log counts as full. */
    if (!is_erased_from(log_end)) log_end = PAIRFS_HALF;
    return 0;
}

/* ---- Names and contents ---- */

/* Returns the directory that holds the last name of a path. */
static int parent_of(const char *path, const char **name) {
    int directory = 0;
    for (const char *slash; (slash = strchr(++path, '/')) != NULL; path = slash) {
        directory = child(directory, path, (size_t)(slash - path));
        if (directory < 0 || nodes[directory].type != DIRECTORY) return PAIRFS_NOT_FOUND;
    }
    *name = path;
    return *path == '\0' || strlen(path) > PAIRFS_NAME_MAX ? PAIRFS_INVALID : directory;
}

static uint32_t units(uint32_t size) { return (size + PAIRFS_UNIT - 1) / PAIRFS_UNIT; }

/* Keeping to PAIRFS_UNITS is what makes the whole volume fit in a half. */
static int has_room(uint32_t wanted) {
    for (int n = 1; n < NODES; n++) wanted += nodes[n].type == FREE ? 0 : 1 + units(nodes[n].size);
    return wanted <= PAIRFS_UNITS;
}

static int may_grow(int file, uint64_t size) {
    if (size > PAIRFS_FILE_MAX) return PAIRFS_TOO_BIG;
    return size <= nodes[file].size || has_room(units((uint32_t)size) - units(nodes[file].size)) ? 0 : PAIRFS_FULL;
}

static int has_children(int directory) {
    for (int n = 1; n < NODES; n++) {
        if (nodes[n].type != FREE && nodes[n].parent == directory) return 1;
    }
    return 0;
}

int pairfs_find(const char *path) {
    const char *name;
    if (strcmp(path, "/") == 0) return 0;
    int directory = parent_of(path, &name);
    return directory < 0 ? directory : child(directory, name, strlen(name));
}

int pairfs_is_directory(int node) { return nodes[node].type == DIRECTORY; }

uint32_t pairfs_size(int node) { return nodes[node].size; }

void pairfs_list(int directory, void (*each)(const char *name)) {
    for (int n = 1; n < NODES; n++) {
        if (nodes[n].type != FREE && nodes[n].parent == directory) each(nodes[n].name);
    }
}

int pairfs_make(const char *path, int directory) {
    const char *name;
    int parent = parent_of(path, &name), node = 1;
    if (parent < 0) return parent;
    if (pairfs_find(path) >= 0) return PAIRFS_EXISTS;
    if (!has_room(1)) return PAIRFS_FULL;
    while (nodes[node].type != FREE) node++;
    return commit(directory ? MAKE_DIRECTORY : MAKE_FILE, node, (uint32_t)parent, name, strlen(name));
}

int pairfs_remove(const char *path, int directory) {
    int node = pairfs_find(path);
    if (node < 0) return node;
    if (node == 0 || pairfs_is_directory(node) != directory || has_children(node)) return PAIRFS_INVALID;
    return commit(REMOVE, node, 0, "", 0);
}

int pairfs_rename(const char *from, const char *to) {
    const char *name;
    int node = pairfs_find(from), replaced = pairfs_find(to), parent = parent_of(to, &name);
    if (node < 0 || parent < 0) return node < 0 ? node : parent;
    if (node == replaced) return 0;
    if (node == 0 || (replaced > 0 && (nodes[replaced].type != nodes[node].type || has_children(replaced)))) {
        return PAIRFS_INVALID;
    }
    for (int above = parent; above != 0; above = nodes[above].parent) {
        if (above == node) return PAIRFS_INVALID;
    }
    return commit(MOVE, node, (uint32_t)parent, name, strlen(name));
}

int pairfs_read(int file, uint32_t position, void *into, size_t length) {
    if (position >= nodes[file].size) return 0;
    if (length > nodes[file].size - position) length = nodes[file].size - position;
    memcpy(into, contents[file] + position, length);
    return (int)length;
}

int pairfs_write(int file, uint32_t position, const void *from, size_t length) {
    if (length == 0) return 0;
    int error = may_grow(file, (uint64_t)position + length);
    if (error == 0) error = commit(WRITE, file, position, from, length);
    return error < 0 ? error : (int)length;
}

int pairfs_resize(int file, uint32_t size) {
    int error = may_grow(file, size);
    return error < 0 ? error : commit(RESIZE, file, size, "", 0);
}
