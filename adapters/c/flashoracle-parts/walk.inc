/* A walk makes the requests that the checker is about to, in its order, and saves it the round trips. It may stop
 * anywhere, and the checker goes on from there. */

enum { WALK_NAMES = 2000, WALK_DEPTH = 64, WALK_BYTES = 16 << 20 };

struct walk {
    int64_t handle, names_left, bytes_left;
    int stopped;
    struct found_file *files, **last;
    char path[4096];
};

struct found_file {
    struct found_file *next;
    int64_t size;
    char path[];
};

static int ask(struct walk *walk, enum kind kind, int64_t position, int64_t length, struct fo_stat *stat) {
    struct frame request;
    request.kind = kind;
    request.number[0] = walk->handle;
    request.number[1] = kind == OPEN_WITH ? FO_READ : position;
    request.number[2] = length;
    request.length = (uint32_t)strlen(walk->path);
    send_frame(ASKED, 3, (int64_t[]){kind, position, length}, walk->path, request.length);
    memcpy(request_data, walk->path, request.length);
    return answer(&request, stat);
}

static void *allocate(struct walk *walk, size_t bytes) {
    void *memory = malloc(bytes);
    walk->stopped |= !memory;
    return memory;
}

static void remember_file(struct walk *walk, int64_t size) {
    struct found_file *file = allocate(walk, sizeof *file + strlen(walk->path) + 1);
    if (!file) return;
    file->next = NULL;
    file->size = size;
    strcpy(file->path, walk->path);
    *walk->last = file;
    walk->last = &file->next;
}

static int by_name(const void *one, const void *other) { return strcmp(*(char *const *)one, *(char *const *)other); }

static void visit(struct walk *walk, int depth);

/* Visits the names that were just listed. Under faults the order matters, and beyond ASCII the checker's may differ. */
static void visit_listed(struct walk *walk, int depth) {
    size_t length = answer_length, end = depth == 0 ? 0 : strlen(walk->path), count = 0;
    for (size_t i = 0; i < length; i++) {
        count += answer_data[i] == '\0';
        walk->stopped |= sight == FORECASTING && answer_data[i] & 0x80;
    }
    char **names = allocate(walk, count * sizeof *names + length + 1);
    if (!names) return;
    char *name = memcpy(names + count, answer_data, length);
    for (size_t i = 0; i < count; i++, name += strlen(name) + 1) {
        names[i] = name;
        walk->stopped |= !*name || strchr(name, '/') || end + strlen(name) + 2 > sizeof walk->path;
    }
    qsort(names, count, sizeof *names, by_name);
    for (size_t i = 0; i < count && !walk->stopped; i++) {
        walk->path[end] = '/';
        strcpy(walk->path + end + 1, names[i]);
        visit(walk, depth + 1);
    }
    free(names);
}

static void visit(struct walk *walk, int depth) {
    struct fo_stat stat = {.type = FO_DIRECTORY};
    walk->stopped |= walk->names_left-- == 0 || depth == WALK_DEPTH;
    if (walk->stopped || ((depth > 0 || fs->mkdir) && !ask(walk, STAT, 0, 0, &stat))) return;
    if (stat.type == FO_SYMLINK) ask(walk, READLINK, 0, 0, NULL);
    if (stat.type == FO_FILE) remember_file(walk, stat.size);
    if (stat.type == FO_DIRECTORY && ask(walk, LIST, 0, 0, NULL)) visit_listed(walk, depth);
}

static void read_whole(struct walk *walk, const struct found_file *file) {
    walk->stopped |= file->size < 0 || file->size > walk->bytes_left;
    if (walk->stopped) return;
    walk->bytes_left -= file->size;
    strcpy(walk->path, file->path);
    if (!ask(walk, opens_to_read ? OPEN_WITH : OPEN, 0, 0, NULL)) return;
    if (ask(walk, READ, 0, file->size, NULL) && (int64_t)answer_length == file->size) ask(walk, READ, file->size, 1, NULL);
    ask(walk, CLOSE, 0, 0, NULL);
}

/* All the names come first, since opening a file may change a volume. */
static void walk_tree(int64_t handle) {
    struct walk walk = {handle, WALK_NAMES, WALK_BYTES, 0, NULL, NULL, "/"};
    walk.last = &walk.files;
    walking = 1;
    visit(&walk, 0);
    *walk.path = '\0';
    if (tells_space && !walk.stopped) ask(&walk, SPACE, 0, 0, NULL);
    for (struct found_file *file = walk.files, *next; file; file = next) {
        read_whole(&walk, file);
        next = file->next;
        free(file);
    }
    walking = 0;
    report_reads();
    send_frame(OK, 0, NULL, NULL, 0);
}
