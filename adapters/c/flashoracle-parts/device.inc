/* The device as the target sees it: a copy, or the checker's own. */

static size_t raw_page(void) { return geometry.page_size + geometry.spare_size; }

static int exists(uint32_t page, uint32_t column, size_t length) {
    return page < geometry.pages_per_block * geometry.blocks && column <= raw_page() && length <= raw_page() - column;
}

/* With a copy of the device nothing can fail, so there is no result to wait for. */
static int write_result(int legal) { return (copying && legal) || await_reply(NULL, 0) ? 0 : -EIO; }

const struct fo_geometry *fo_geometry(void) { return &geometry; }

int fo_read(uint32_t page, uint32_t column, void *into, size_t length) {
    if (!copying || !exists(page, column, length)) {
        if (!exists(page, column, length)) send_stack();
        send_frame(FETCH, 3, (int64_t[]){page, column, (int64_t)length}, NULL, 0);
        await_reply(into, length);
    } else if (programmed[page]) {
        memcpy(into, pages + page * raw_page() + column, length);
    } else {
        memset(into, 0xFF, length);
    }
    return 0;
}

int fo_program(uint32_t page, uint32_t column, const void *from, size_t length) {
    int legal = exists(page, column, length);
    send_stack();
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
    send_stack();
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
