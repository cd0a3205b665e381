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
