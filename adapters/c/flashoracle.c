/* The adapter's end of spec/adapter-protocol.md, in one file so that it drops into any build. C99 and POSIX.
 *
 * The first process never runs the file system. It forks a worker, which lives from one power-up to the next
 * power-off. What has to outlast a worker (the buffers and the copy of the device) is in memory that they share. */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE
#endif
#define _DARWIN_C_SOURCE
#include "flashoracle.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* Sanitizers keep books on static variables, which copying over them would upset. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(memory_sanitizer)
#define SANITIZED
#endif
#endif
#if defined(__GLIBC__) && !defined(__SANITIZE_ADDRESS__) && !defined(SANITIZED)
#define CAN_REWIND
#include <malloc.h>
#include <sys/auxv.h>
extern char __data_start[], _end[];
#endif
#ifndef MAP_NORESERVE
#define MAP_NORESERVE 0
#endif

/* For what counts edges, and for what depends on how the pipes happen to fill. */
#if defined(__clang__)
#define UNTRACED __attribute__((no_sanitize("coverage")))
#elif defined(__GNUC__) && __GNUC__ >= 12
#define UNTRACED __attribute__((no_sanitize_coverage))
#else
#define UNTRACED
#endif

enum kind {
    HELLO = 1, LOAD, BLANK, CLOCK, END, FORMAT, MOUNT, UNMOUNT, CREATE, MKDIR, RMDIR, UNLINK, RENAME, LINK, SYMLINK,
    READLINK, MKNOD, STAT, SETATTR, LIST, OPEN, CLOSE, READ, WRITE, TRUNCATE, FSYNC, SYNC, SPACE, IDLE, FSCK,
    ERASE_COUNTS, WALK, PUT, GET, OPEN_WITH, READ_NEXT, WRITE_NEXT, SIZE, OPENDIR, READDIR, CLOSEDIR,
    OK = 64, FAIL, FETCH, PROGRAM, ERASE, ACTIVITY, COPIED, ASKED, EDGES, EXECUTABLE
};

enum {
    HEAD_BYTES = 6, MAX_NUMBERS = 16, MAX_DATA = 128 << 20, BUFFER_BYTES = 1 << 16, MAX_HANDLES = 1024,
    NEXT_WORKER = 113,       /* The exit status of a worker whose power was cut. */
    LIVES_PER_WORKER = 1000, /* Rewinding leaks what was allocated, so a worker does not go on for ever, */
    MOST_LEAKED = 64 << 20   /* nor beyond a heap of this size. */
};

enum use { UNUSED, READING_FILE, WRITING_FILE, READING_DIRECTORY };

struct frame {
    int kind;
    int64_t number[MAX_NUMBERS];
    uint32_t length;
};

static struct shared {
    size_t in_next, in_end, out_end;
    int64_t now;
    int expected_exit; /* Tells the kit's own exits from the file system's. */
    unsigned char in[BUFFER_BYTES], out[BUFFER_BYTES];
} *shared;

static struct fo_adapter *fs;
static struct fo_geometry geometry;
static int input, output, is_disk, copying, listing, dropped_dot, opens_to_read;
static unsigned char *pages, *programmed; /* A page that is not marked programmed is all 0xFF. */
static char *request_data, *answer_data;
static size_t answer_length;
static unsigned char uses[MAX_HANDLES]; /* An enum use for each handle. */
static volatile sig_atomic_t worker, told_to_stop;

/* ---- Frames ---- */

static void leave(int status) {
    if (shared) shared->expected_exit = 1;
    if (worker == 0 && fs->finish) fs->finish();
    _exit(status);
}

static void die(const char *why) {
    fprintf(stderr, "flashoracle kit: %s\n", why);
    leave(1);
}

static void *map(size_t bytes, int sharing) {
    void *memory = mmap(NULL, bytes, PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED) die("out of memory");
    return memory;
}

UNTRACED static void flush(void) {
    size_t done = 0, end = shared->out_end;
    shared->out_end = 0;
    while (done < end) {
        ssize_t count = write(output, shared->out + done, end - done);
        if (count < 0 && errno != EINTR) leave(0);
        if (count > 0) done += (size_t)count;
    }
}

UNTRACED static void put(const void *bytes, size_t length) {
    for (size_t done = 0, part; done < length; done += part) {
        if (shared->out_end == BUFFER_BYTES) flush();
        part = BUFFER_BYTES - shared->out_end < length - done ? BUFFER_BYTES - shared->out_end : length - done;
        memcpy(shared->out + shared->out_end, (const char *)bytes + done, part);
        shared->out_end += part;
    }
}

/* Output waits until there is nothing more to read, so a batch of requests gets its answers in one write. */
UNTRACED static void get(void *bytes, size_t length) {
    for (size_t done = 0, part; done < length; done += part) {
        while (shared->in_next == shared->in_end) {
            flush();
            ssize_t count = read(input, shared->in, BUFFER_BYTES);
            if (count == 0 || (count < 0 && (errno != EINTR || told_to_stop))) leave(0);
            shared->in_next = 0;
            shared->in_end = count < 0 ? 0 : (size_t)count;
        }
        part = shared->in_end - shared->in_next < length - done ? shared->in_end - shared->in_next : length - done;
        memcpy((char *)bytes + done, shared->in + shared->in_next, part);
        shared->in_next += part;
    }
}

static void encode(void *into, uint64_t value, int bytes) {
    for (int i = 0; i < bytes; i++) ((unsigned char *)into)[i] = (unsigned char)(value >> 8 * i);
}

static uint64_t get_integer(int bytes) {
    unsigned char raw[8];
    uint64_t value = 0;
    get(raw, (size_t)bytes);
    while (bytes-- > 0) value = value << 8 | raw[bytes];
    return value;
}

static void send_frame(enum kind kind, int count, const int64_t *numbers, const void *data, size_t length) {
    unsigned char head[HEAD_BYTES + 8 * MAX_NUMBERS] = {(unsigned char)kind, (unsigned char)count};
    encode(head + 2, length, 4);
    for (int i = 0; i < count; i++) encode(head + HEAD_BYTES + 8 * i, (uint64_t)numbers[i], 8);
    put(head, HEAD_BYTES + 8 * (size_t)count);
    put(data, length);
}

static struct frame receive(void *data, size_t room) {
    struct frame frame = {0, {0}, 0};
    frame.kind = (int)get_integer(1);
    int count = (int)get_integer(1);
    frame.length = (uint32_t)get_integer(4);
    if (count > MAX_NUMBERS || frame.length > room) die("this program is for flashoracle to run, through --adapter");
    for (int i = 0; i < count; i++) frame.number[i] = (int64_t)get_integer(8);
    get(data, frame.length);
    return frame;
}

/* ---- Coverage ---- */

/* An edge is a block of code, by its address, and a few bits of the block before it. */
enum { CODE_BYTES = 16 << 20, WAYS_IN = 8, ALL_EDGES = CODE_BYTES / 4 * WAYS_IN, MOST_TAKEN = 1 << 16 };

static struct coverage {
    uintptr_t bias;
    uint32_t session, tracing, way_in, taken_count;
    uint32_t *told;             /* By edge: the session, and below it a bit for each magnitude sent in that session. */
    uint32_t taken[MOST_TAKEN]; /* The edges of this request, */
    uint32_t times[ALL_EDGES];  /* and how often each was taken. */
} *coverage;

#if defined(__GNUC__) && defined(__linux__)
extern const unsigned char __executable_start[];

/* The compiler calls it in every block, under -fsanitize-coverage=trace-pc. */
UNTRACED __attribute__((weak)) void __sanitizer_cov_trace_pc(void) {
    struct coverage *c = coverage;
    if (!c || !c->tracing) return;
    uintptr_t address = (uintptr_t)__builtin_return_address(0) - c->bias;
    if (address >= CODE_BYTES) return;
    uint32_t edge = (uint32_t)address / 4 * WAYS_IN + c->way_in;
    c->way_in = (uint32_t)address * 0x9E3779B1u >> 29;
    if (c->times[edge] > 0) {
        c->times[edge]++;
    } else if (c->taken_count < MOST_TAKEN) {
        c->times[edge] = 1;
        c->taken[c->taken_count++] = edge;
    }
}

/* What the loader has added to the addresses in the executable's file. */
static uintptr_t load_bias(void) {
    enum { TYPE_IN_HEADER = 16, RELOCATABLE = 3 };
    uint16_t type;
    memcpy(&type, __executable_start + TYPE_IN_HEADER, sizeof type);
    return type == RELOCATABLE ? (uintptr_t)__executable_start : 0;
}
#else
static uintptr_t load_bias(void) { return 0; }
#endif

static void prepare_coverage(void) {
    coverage = map(sizeof *coverage, MAP_PRIVATE);
    coverage->told = map((ALL_EDGES + 1) * sizeof *coverage->told, MAP_SHARED);
    coverage->bias = load_bias();
}

static void name_executable_once(void) {
    char path[4096];
    ssize_t length = coverage->told[ALL_EDGES] == coverage->session ? 0 : readlink("/proc/self/exe", path, sizeof path);
    coverage->told[ALL_EDGES] = coverage->session;
    if (length > 0) send_frame(EXECUTABLE, 0, NULL, path, (size_t)length);
}

/* Sends the edges of this request that are new in the session, or were never taken about as often. */
static void send_edges(void) {
    struct coverage *c = coverage;
    uint32_t news = 0;
    for (uint32_t i = 0; i < c->taken_count; i++) {
        uint32_t edge = c->taken[i], magnitude = 0;
        while (magnitude < 7 && c->times[edge] >> (magnitude + 1)) magnitude++;
        c->times[edge] = 0;
        if (c->told[edge] >> 8 != c->session) c->told[edge] = c->session << 8;
        if (c->told[edge] & 1u << magnitude) continue;
        c->told[edge] |= 1u << magnitude;
        encode(&c->taken[news++], edge << 3 | magnitude, 4);
    }
    c->taken_count = 0;
    if (news == 0) return;
    name_executable_once();
    send_frame(EDGES, 0, NULL, c->taken, 4 * (size_t)news);
}

/* ---- The device ---- */

static size_t raw_page(void) { return geometry.page_size + geometry.spare_size; }

static int exists(uint32_t page, uint32_t column, size_t length) {
    return page < geometry.pages_per_block * geometry.blocks && column <= raw_page() && length <= raw_page() - column;
}

/* With a copy of the device nothing can fail, so there is no result to wait for. */
static int write_result(int legal) { return (copying && legal) || receive(NULL, 0).number[0] ? 0 : -EIO; }

const struct fo_geometry *fo_geometry(void) { return &geometry; }

int fo_read(uint32_t page, uint32_t column, void *into, size_t length) {
    if (!copying || !exists(page, column, length)) {
        send_frame(FETCH, 3, (int64_t[]){page, column, (int64_t)length}, NULL, 0);
        receive(into, length);
    } else if (programmed[page]) {
        memcpy(into, pages + page * raw_page() + column, length);
    } else {
        memset(into, 0xFF, length);
    }
    return 0;
}

int fo_program(uint32_t page, uint32_t column, const void *from, size_t length) {
    int legal = exists(page, column, length);
    send_frame(PROGRAM, 2, (int64_t[]){page, column}, from, length);
    if (copying && legal) {
        unsigned char *cells = pages + page * raw_page();
        if (!programmed[page] || is_disk) memset(cells, 0xFF, raw_page());
        programmed[page] = 1;
        for (size_t i = 0; i < length; i++) cells[column + i] &= ((const unsigned char *)from)[i];
    }
    return write_result(legal);
}

int fo_erase(uint32_t block) {
    int legal = block < geometry.blocks;
    send_frame(ERASE, 1, (int64_t[]){block}, NULL, 0);
    if (copying && legal) memset(programmed + block * geometry.pages_per_block, 0, geometry.pages_per_block);
    return write_result(legal);
}

static int span(uint64_t address, char *into, const char *from, size_t length) {
    if (!fs->chip) die("the adapter uses a device, and declares none");
    for (size_t done = 0, part; done < length; done += part) {
        uint64_t far = (address + done) / geometry.page_size;
        uint32_t page = far > INT32_MAX ? INT32_MAX : (uint32_t)far;
        uint32_t column = (uint32_t)((address + done) % geometry.page_size);
        part = geometry.page_size - column < length - done ? geometry.page_size - column : length - done;
        int result = into ? fo_read(page, column, into + done, part) : fo_program(page, column, from + done, part);
        if (result < 0) return result;
    }
    return 0;
}

int fo_read_at(uint64_t address, void *into, size_t length) { return span(address, into, NULL, length); }
int fo_program_at(uint64_t address, const void *from, size_t length) { return span(address, NULL, from, length); }
int64_t fo_now(void) { return shared->now; }
void fo_activity(enum fo_activity activity) { send_frame(ACTIVITY, 1, (int64_t[]){activity}, NULL, 0); }
void fo_page_copied(void) { send_frame(COPIED, 0, NULL, NULL, 0); }

/* ---- Requests ---- */

void fo_emit(const char *text) {
    size_t length = strlen(text) + 1;
    if (listing && (strcmp(text, ".") == 0 || strcmp(text, "..") == 0)) {
        dropped_dot = 1;
        return;
    }
    if (length > MAX_DATA - answer_length) die("an answer has no end");
    memcpy(answer_data + answer_length, text, length);
    answer_length += length;
}

static void refuse(int64_t result, const char *why) {
#define NAMED(error) {error, #error}
    static const struct {
        int number;
        const char *name;
    } errors[] = {NAMED(ENOENT), NAMED(EEXIST), NAMED(ENOTDIR), NAMED(EISDIR), NAMED(ENOTEMPTY), NAMED(EINVAL),
                  NAMED(EPERM),  NAMED(EBUSY),  NAMED(EBADF),   NAMED(EMFILE), NAMED(ELOOP),     NAMED(ENAMETOOLONG),
                  NAMED(EFBIG),  NAMED(ENOSPC), NAMED(EROFS),   NAMED(EIO),    NAMED(ENOTSUP),   NAMED(ENXIO),
                  NAMED(EMLINK), {EACCES, "EPERM"}, {ENOSYS, "ENOTSUP"}};
    const char *name = "EIO";
    char code[40];
    for (size_t i = 0; i < sizeof errors / sizeof *errors; i++) {
        if (-errors[i].number == result) name = errors[i].name;
    }
    snprintf(code, sizeof code, "it returned %lld", (long long)result);
    answer_length = 0;
    fo_emit(name);
    fo_emit(why ? why : code);
    send_frame(FAIL, 0, NULL, answer_data, answer_length);
}

#define CALL(operation, arguments) (fs->operation ? fs->operation arguments : -ENOTSUP)
#define CALL_IF_ANY(operation, arguments) (fs->operation ? fs->operation arguments : 0)

static int close_handle(int handle) {
    enum use use = (enum use)uses[handle];
    uses[handle] = UNUSED;
    if (use == UNUSED) return 0;
    return use == READING_DIRECTORY ? CALL_IF_ANY(closedir, (handle)) : CALL_IF_ANY(close, (handle));
}

static int flush_handle(int handle) { return uses[handle] == WRITING_FILE ? CALL_IF_ANY(fsync, (handle)) : 0; }

/* Goes on after a failure, and returns the first. */
static int each_handle_then(int (*each)(int), int (*last)(void)) {
    int result = 0, next;
    for (int handle = 0; handle < (int)fs->handles; handle++) {
        if ((next = each(handle)) < 0 && result == 0) result = next;
    }
    next = last ? last() : 0;
    return result < 0 ? result : next;
}

static int open_handle(const struct frame *request) {
    const int64_t *n = request->number;
    unsigned mode = request->kind == OPEN_WITH ? (unsigned)n[1] : FO_READ | FO_WRITE;
    int handle = (int)n[0], result;
    if (n[0] < 0 || n[0] >= fs->handles) return -EMFILE;
    if (uses[handle] != UNUSED) return -EBADF;
    if (request->kind == OPENDIR) {
        result = CALL(opendir, (handle, request_data));
        if (result >= 0) uses[handle] = READING_DIRECTORY;
        return result;
    }
    result = request->kind == OPEN && fs->open ? fs->open(handle, request_data)
                                               : CALL(open_with, (handle, request_data, mode));
    if (result >= 0) uses[handle] = mode & FO_WRITE ? WRITING_FILE : READING_FILE;
    return result;
}

/* Bytes that the file system counts but does not store must not pass for the right ones, or for a hole. */
static void *spoiled_answer(size_t length) { return memset(answer_data, 0xA5, length); }

/* A count beyond the room shows as one byte too many. */
static int answer_bytes(int count, size_t room) {
    answer_length = count < 0 ? 0 : (size_t)count > room ? room + 1 : (size_t)count;
    return count;
}

static int read_file(int handle, const struct frame *request) {
    int64_t wanted = request->number[request->kind == READ ? 2 : 1];
    if (wanted < 0 || wanted > MAX_DATA) return -EINVAL;
    size_t length = (size_t)wanted;
    void *into = spoiled_answer(length);
    if (request->kind == READ_NEXT) return answer_bytes(CALL(read_next, (handle, into, length)), length);
    return answer_bytes(CALL(read, (handle, request->number[1], into, length)), length);
}

static int read_directory(int handle) {
    int result;
    do {
        dropped_dot = 0;
        result = CALL(readdir, (handle));
    } while (result >= 0 && dropped_dot && answer_length == 0);
    return result;
}

static int64_t perform_on_handle(const struct frame *request) {
    const int64_t *n = request->number;
    int handle = (int)n[0], for_directory = request->kind == READDIR || request->kind == CLOSEDIR;
    if (n[0] < 0 || n[0] >= fs->handles || uses[handle] == UNUSED) return -EBADF;
    if (for_directory != (uses[handle] == READING_DIRECTORY)) return -EBADF;
    switch (request->kind) {
    case READ: case READ_NEXT: return read_file(handle, request);
    case WRITE: return CALL(write, (handle, n[1], request_data, request->length));
    case WRITE_NEXT: return CALL(write_next, (handle, request_data, request->length));
    case TRUNCATE: return CALL(truncate, (handle, n[1]));
    case FSYNC: return CALL_IF_ANY(fsync, (handle));
    case SIZE: return CALL(size, (handle));
    case READDIR: return read_directory(handle);
    default: return close_handle(handle);
    }
}

/* The value moves out from behind the path, because a store may need it aligned. */
static int put_value(const struct frame *request) {
    size_t start = strlen(request_data) + 1;
    if (start > request->length) return -EINVAL;
    size_t length = request->length - start;
    return CALL(put, (request_data, memcpy(answer_data, request_data + start, length), length));
}

static int get_value(const char *path) {
    size_t room = fs->max_file_size && fs->max_file_size < MAX_DATA ? fs->max_file_size : MAX_DATA;
    void *into = spoiled_answer(room < BUFFER_BYTES ? room : BUFFER_BYTES);
    return answer_bytes(CALL(get, (path, into, room)), room);
}

static int64_t perform(const struct frame *request, struct fo_stat *stat) {
    const int64_t *n = request->number;
    const char *path = request_data, *second = path + strlen(path) + 1;
    switch (request->kind) {
    case FORMAT: copying = n[0] != 0; return CALL(format, ());
    case MOUNT: copying = n[0] != 0; return CALL(mount, ());
    case UNMOUNT: return each_handle_then(close_handle, fs->unmount);
    case CREATE: return CALL(create, (path));
    case MKDIR: return CALL(mkdir, (path));
    case RMDIR: return CALL(rmdir, (path));
    case UNLINK: return CALL(unlink, (path));
    case RENAME: return CALL(rename, (path, second));
    case LINK: return CALL(link, (path, second));
    case SYMLINK: return CALL(symlink, (path, second));
    case READLINK: return CALL(readlink, (path));
    case MKNOD: return CALL(mknod, (path, (enum fo_type)n[0], (uint32_t)n[1]));
    case STAT: return CALL(stat, (path, stat));
    case SETATTR:
        *stat = (struct fo_stat){.mode = (uint32_t)n[1], .uid = (uint32_t)n[2], .gid = (uint32_t)n[3], .mtime = n[4]};
        return CALL(setattr, (path, (unsigned)n[0], stat));
    case LIST: return CALL(list, (path));
    case PUT: return put_value(request);
    case GET: return get_value(path);
    case OPEN: case OPEN_WITH: case OPENDIR: return open_handle(request);
    case CLOSE: case READ: case WRITE: case TRUNCATE: case FSYNC:
    case READ_NEXT: case WRITE_NEXT: case SIZE: case READDIR: case CLOSEDIR: return perform_on_handle(request);
    case SYNC: return each_handle_then(flush_handle, fs->sync);
    case SPACE: return CALL(space, ());
    case IDLE: return CALL_IF_ANY(idle, ());
    case FSCK: return CALL_IF_ANY(fsck, ());
    case ERASE_COUNTS:
        for (uint32_t block = 0; fs->erase_count && block < geometry.blocks; block++, answer_length += 4) {
            encode(answer_data + answer_length, fs->erase_count(block), 4);
        }
        return 0;
    default: return -ENOTSUP;
    }
}

/* Returns whether it succeeded. */
static int answer(const struct frame *request, struct fo_stat *stat) {
    struct fo_stat s = {.type = FO_FILE};
    request_data[request->length] = '\0';
    answer_length = 0;
    listing = request->kind == LIST || request->kind == READDIR;
    if (request->kind == FORMAT || request->kind == MOUNT) coverage->session = (uint32_t)request->number[1];
    coverage->way_in = 0;
    coverage->tracing = coverage->session != 0;
    int64_t result = perform(request, &s);
    coverage->tracing = 0;
    send_edges();
    if (result < 0) {
        refuse(result, NULL);
    } else if (request->kind == STAT) {
        send_frame(OK, 9, (int64_t[]){s.type, s.id, s.size, s.links, s.mode, s.uid, s.gid, s.mtime, s.device}, NULL, 0);
    } else {
        int counts = request->kind == WRITE || request->kind == WRITE_NEXT || request->kind == SIZE || request->kind == SPACE;
        send_frame(OK, counts, &result, answer_data, answer_length);
    }
    if (stat) *stat = s;
    return result >= 0;
}

/* A walk makes the requests that the checker is about to, and saves it the round trips. It may stop anywhere. */
struct walk {
    int64_t handle, names_left, bytes_left;
    struct found_file *files, **last;
    char path[4096];
};

struct found_file {
    struct found_file *next;
    int64_t size;
    char path[];
};

static int ask(struct walk *walk, enum kind kind, int64_t position, int64_t length, struct fo_stat *stat) {
    struct frame request = {kind, {walk->handle, kind == OPEN_WITH ? FO_READ : position, length}, 0};
    request.length = (uint32_t)strlen(walk->path);
    send_frame(ASKED, 3, (int64_t[]){kind, position, length}, walk->path, request.length);
    memcpy(request_data, walk->path, request.length);
    return answer(&request, stat);
}

static void remember_file(struct walk *walk, int64_t size) {
    struct found_file *file = malloc(sizeof *file + strlen(walk->path) + 1);
    if (!file) return;
    file->next = NULL;
    file->size = size;
    strcpy(file->path, walk->path);
    *walk->last = file;
    walk->last = &file->next;
    walk->bytes_left -= size;
}

static void visit(struct walk *walk, int depth) {
    struct fo_stat stat = {.type = FO_DIRECTORY};
    if ((depth > 0 || fs->mkdir) && !ask(walk, STAT, 0, 0, &stat)) return;
    if (stat.type == FO_SYMLINK) ask(walk, READLINK, 0, 0, NULL);
    if (stat.type == FO_FILE && stat.size >= 0 && stat.size <= walk->bytes_left) remember_file(walk, stat.size);
    if (stat.type != FO_DIRECTORY || depth == 16 || !ask(walk, LIST, 0, 0, NULL)) return;
    size_t length = answer_length, end = depth == 0 ? 0 : strlen(walk->path);
    char *names = malloc(length + 1);
    if (!names) return;
    memcpy(names, answer_data, length);
    for (char *name = names; name < names + length && walk->names_left-- > 0; name += strlen(name) + 1) {
        if (!*name || strchr(name, '/') || end + strlen(name) + 2 > sizeof walk->path) continue;
        walk->path[end] = '/';
        strcpy(walk->path + end + 1, name);
        visit(walk, depth + 1);
    }
    free(names);
}

/* All the names come first, since opening a file may change a volume. */
static void walk_tree(int64_t handle) {
    struct walk walk = {handle, 2000, 16 << 20, NULL, NULL, "/"};
    walk.last = &walk.files;
    visit(&walk, 0);
    for (struct found_file *file = walk.files, *next; file; file = next) {
        strcpy(walk.path, file->path);
        if (ask(&walk, opens_to_read ? OPEN_WITH : OPEN, 0, 0, NULL)) {
            if (ask(&walk, READ, 0, file->size, NULL)) ask(&walk, READ, file->size, 1, NULL);
            ask(&walk, CLOSE, 0, 0, NULL);
        }
        next = file->next;
        free(file);
    }
}

/* Serves from one power-up to the next power-off. */
static void live(void) {
    for (;;) {
        struct frame frame = receive(request_data, MAX_DATA);
        switch (frame.kind) {
        case LOAD:
            memcpy(pages + (size_t)frame.number[0] * raw_page(), request_data, raw_page());
            programmed[frame.number[0]] = 1;
            break;
        case BLANK: memset(programmed + frame.number[0], 0, (size_t)frame.number[1]); break;
        case CLOCK: shared->now = frame.number[0]; break;
        case END:
            if (fs->power_off) fs->power_off();
            return;
        case WALK:
            walk_tree(frame.number[0]);
            send_frame(OK, 0, NULL, NULL, 0);
            break;
        default: answer(&frame, NULL);
        }
    }
}

/* ---- The declaration ---- */

static void declare(const char *key, const char *value) {
    char line[4096];
    snprintf(line, sizeof line, "%s %s", key, value ? value : "");
    if (value) fo_emit(line);
}

static void declare_number(const char *key, uint32_t value, int even_zero) {
    char digits[16];
    snprintf(digits, sizeof digits, "%lu", (unsigned long)value);
    if (value || even_zero) declare(key, digits);
}

/* Adds a word to a list that has room for it. */
static void add_if(int condition, char *list, const char *word) {
    if (condition) strcat(strcat(list, *list ? " " : ""), word);
}

static int has_word(const char *list, const char *word) {
    for (size_t length; *(list += strspn(list, " \t")); list += length) {
        length = strcspn(list, " \t");
        if (length == strlen(word) && strncasecmp(list, word, length) == 0) return 1;
    }
    return 0;
}

static void declare_calls(void) {
    char offers[128] = "", lacks[128] = "";
    int opens = (fs->open || fs->open_with) && fs->read && fs->write;
    const char *modes = !opens || !fs->open_with ? NULL : fs->open_modes ? fs->open_modes : "all";
    add_if(opens && fs->stat && fs->list, offers, "walk");
    add_if(!!fs->idle, offers, "idle");
    add_if(!!fs->fsck, offers, "fsck");
    add_if(!!fs->erase_count, offers, "erase-counts");
    add_if(!!fs->put, offers, "put");
    add_if(!!fs->get, offers, "get");
    add_if(opens && fs->size, offers, "size");
    add_if(opens && fs->read_next && fs->write_next, offers, "next");
    add_if(fs->opendir && fs->readdir, offers, "opendir");
    add_if(!fs->create, lacks, "create");
    add_if(!fs->mkdir, lacks, "mkdir");
    add_if(!fs->rmdir, lacks, "rmdir");
    add_if(!fs->unlink, lacks, "unlink");
    add_if(!fs->rename, lacks, "rename");
    add_if(!fs->stat, lacks, "stat");
    add_if(!fs->list, lacks, "list");
    add_if(!opens, lacks, "open");
    add_if(!fs->fsync, lacks, "fsync");
    add_if(!fs->sync, lacks, "sync");
    declare("offers", *offers ? offers : NULL);
    declare("lacks", *lacks ? lacks : NULL);
    declare("open-modes", modes && *modes ? modes : NULL);
    opens_to_read = modes && (has_word(modes, "all") || has_word(modes, "read"));
}

static void declare_values(void) {
    char range[32];
    snprintf(range, sizeof range, "%lu %lu", (unsigned long)fs->first_key, (unsigned long)fs->key_count);
    declare("numbered-keys", fs->key_count ? range : NULL);
    declare_number("min-value", fs->min_value, 0);
    if (fs->blank_byte) declare_number("blank-byte", (uint32_t)fs->blank_byte & 0xFF, 1);
}

static void parse_chip(const char *chip) {
    unsigned page = 0, spare = 0, per_block = 1, blocks = 0;
    is_disk = sscanf(chip, "disk:%ux%u", &page, &blocks) == 2;
    if (!is_disk && sscanf(chip, "nor:%ux%ux%u", &page, &per_block, &blocks) != 3 &&
        sscanf(chip, "nand:%u+%ux%ux%u", &page, &spare, &per_block, &blocks) != 4) {
        die("the adapter's chip must be a shape such as nor:256x16x256, nand:2048+64x64x32 or disk:512x8192");
    }
    geometry = (struct fo_geometry){page, spare, per_block, blocks};
}

/* Returns NULL, or why the adapter cannot do what the hello asks. */
static const char *negotiate(char *line, const char *end) {
    static char chip[64], why[256];
    for (char *next; line < end; line = next) {
        char *equals = strchr(line, '=');
        next = line + strlen(line) + 1;
        if (strncmp(line, "chip ", 5) == 0 && fs->chip && fs->configure && strncmp(line + 5, fs->chip, 3) == 0) {
            snprintf(chip, sizeof chip, "%s", line + 5);
            fs->chip = chip;
        } else if (strncmp(line, "set ", 4) == 0 && equals) {
            *equals = '\0';
            snprintf(why, sizeof why, "it has no setting '%s'", line + 4);
            const char *refusal = fs->set ? fs->set(line + 4, equals + 1) : why;
            if (refusal) return refusal;
        }
    }
    if (fs->chip) parse_chip(fs->chip);
    return fs->configure ? fs->configure(fs) : NULL;
}

static void greet(void) {
    static const char greeting[] = "flashoracle-adapter 1\n";
    put(greeting, sizeof greeting - 1);
    struct frame hello = receive(request_data, MAX_DATA);
    if (hello.kind != HELLO) die("the first frame is not a hello");
    const char *refusal = negotiate(request_data, request_data + hello.length);
    if (refusal) {
        refuse(-EINVAL, refusal);
        flush();
        leave(0);
    }
    if (fs->handles == 0) fs->handles = 4;
    if (fs->handles > MAX_HANDLES) fs->handles = MAX_HANDLES;
    declare("name", fs->name);
    declare("chip", fs->chip ? fs->chip : "none");
    declare("contract", fs->contract);
    declare("features", fs->features);
    declare_calls();
    declare_values();
    declare("vary", fs->vary);
    declare("vary-chips", fs->vary_chips);
    declare("survives", fs->survives);
    declare_number("unit-bytes", fs->unit_bytes, 1);
    declare_number("units", fs->units, 1);
    declare_number("units-per-object", fs->units_per_object, 1);
    declare_number("max-name", fs->max_name, 0);
    declare_number("max-symlink", fs->max_symlink, 0);
    declare_number("max-file-size", fs->max_file_size, 0);
    declare_number("handles", fs->handles, 0);
    declare_number("handles-per-file", fs->handles_per_file, 0);
    declare_number("bad-blocks", fs->bad_blocks, 0);
    declare_number("erase-spread", fs->erase_spread, 0);
    send_frame(OK, 0, NULL, answer_data, answer_length);
    flush();
}

/* ---- Losing the memory ---- */

#ifdef CAN_REWIND
static void scrub_stack(void) {
    char stack[1 << 15];
    explicit_bzero(stack, sizeof stack);
}

static void live_and_rewind(void) {
    /* Through volatile pointers, so that the compiler neither inlines these nor reasons about the linker's symbols. */
    void (*volatile scrub)(void) = scrub_stack, (*volatile one_life)(void) = live;
    char *volatile first = __data_start, *volatile last = _end;
    size_t size = (size_t)(last - first);
    char *pristine = memcpy(map(size, MAP_PRIVATE), first, size), *heap = sbrk(0);
    /* Nothing of an earlier life is to be found in memory that was freed, and all that leaks shows in sbrk. */
    mallopt(M_PERTURB, 0xA5);
    mallopt(M_MMAP_MAX, 0);
    for (int lives = 0; lives < LIVES_PER_WORKER && (char *)sbrk(0) - heap < MOST_LEAKED; lives++) {
        one_life();
        memcpy(first, pristine, size);
        scrub();
    }
}
#endif

static void work(void) {
    worker = -1;
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    signal(SIGHUP, SIG_DFL);
#ifdef CAN_REWIND
    /* In a static executable the C library's own variables would be put back too. */
    if (fs->rewind && getauxval(AT_BASE) != 0) {
        live_and_rewind();
        leave(NEXT_WORKER);
    }
#endif
    live();
    leave(NEXT_WORKER);
}

static void stop(int signal_number) {
    (void)signal_number;
    told_to_stop = 1;
    if (worker > 0) kill(worker, SIGKILL);
}

/* Runs one worker and returns its status. One that is stuck when the checker goes away is killed. */
static int supervise(void) {
    int lifeline[2], status = 0;
    if (pipe(lifeline) != 0) die("cannot make a pipe");
    shared->expected_exit = 0;
    pid_t pid = fork();
    if (pid < 0) die("cannot fork");
    if (pid == 0) work();
    worker = pid;
    close(lifeline[1]);
    struct pollfd ends[2] = {{lifeline[0], POLLIN, 0}, {input, 0, 0}};
    while (!told_to_stop && poll(ends, 2, -1) < 0) {}
    if (told_to_stop || poll(ends, 1, 300) == 0) kill(pid, SIGKILL);
    while (waitpid(pid, &status, 0) < 0 && errno == EINTR) {}
    worker = 0;
    close(lifeline[0]);
    return status;
}

int fo_serve(struct fo_adapter *adapter) {
    struct sigaction stopping;
    int status;
    fs = adapter;
    input = dup(STDIN_FILENO);
    output = dup(STDOUT_FILENO);
    dup2(STDERR_FILENO, STDOUT_FILENO);
    close(STDIN_FILENO);
    if (open("/dev/null", O_RDONLY) < 0) die("cannot open /dev/null");
    fflush(stdout);
    setvbuf(stdout, NULL, _IONBF, 0);
    memset(&stopping, 0, sizeof stopping);
    stopping.sa_handler = stop;
    sigaction(SIGINT, &stopping, NULL);
    sigaction(SIGTERM, &stopping, NULL);
    sigaction(SIGHUP, &stopping, NULL);
    signal(SIGPIPE, SIG_IGN);
    shared = map(sizeof *shared, MAP_SHARED);
    request_data = map(MAX_DATA + 2, MAP_PRIVATE);
    answer_data = map(MAX_DATA + 1, MAP_PRIVATE);
    greet();
    size_t page_count = (size_t)geometry.pages_per_block * geometry.blocks;
    programmed = map(page_count * (1 + raw_page()) + 1, MAP_SHARED);
    pages = programmed + page_count;
    prepare_coverage();
    do {
        status = supervise();
    } while (shared->expected_exit && WIFEXITED(status) && WEXITSTATUS(status) == NEXT_WORKER && !told_to_stop);
    if (WIFSIGNALED(status) && WTERMSIG(status) != SIGTERM && !told_to_stop) {
        fprintf(stderr, "killed by a signal: %s\n", strsignal(WTERMSIG(status)));
    }
    /* The writes that led to a crash are still to be judged. */
    if (!told_to_stop) flush();
    if (fs->finish) fs->finish();
    return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}
