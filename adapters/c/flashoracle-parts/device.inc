/* The device as the target sees it: a copy, the checker's own, or the copy for as long as no fault is forecast. */

enum sight { ASKING, COPYING, FORECASTING };
enum { NO_RISK, PROGRAM_MAY_FAIL, ERASE_MAY_FAIL, MOST_TURNS = 4096 };

static enum sight sight;

/* Each program and erase takes a turn, and so does each read that does not go on from the one before it. */
static struct forecast {
    uint32_t turn, turns, page, column, failing_count;
    int64_t reads, read_turns, read_bytes; /* Those from the copy that the checker has not heard of. */
    unsigned char risks[MOST_TURNS];
    unsigned char failing[]; /* Four bytes for each block in which every write is asked about. */
} *forecast;

#define NO_PAGE UINT32_MAX

static size_t raw_page(void) { return geometry.page_size + geometry.spare_size; }
static uint32_t page_count(void) { return geometry.pages_per_block * geometry.blocks; }

static void prepare_device(void) {
    programmed = map(page_count() * (1 + raw_page()) + 1, MAP_SHARED);
    pages = programmed + page_count();
    forecast = map(sizeof *forecast + 4 * (size_t)geometry.blocks, MAP_SHARED);
}

static void forget_forecast(void) {
    forecast->turn = forecast->turns = 0;
    forecast->page = NO_PAGE;
}

static void require_pages(int64_t first, int64_t count) {
    if (first < 0 || count < 0 || count > page_count() - first) die("the input is for a larger chip than this adapter's");
}

/* Takes a frame that is about the device, and returns 0 for any other. */
static int take_news(const struct frame *news) {
    const int64_t *n = news->number;
    if (news->kind == LOAD && news->length == raw_page()) {
        require_pages(n[0], 1);
        get(pages + (size_t)n[0] * raw_page(), raw_page());
        programmed[n[0]] = 1;
    } else if (news->kind == BLANK) {
        require_pages(n[0], n[1]);
        memset(programmed + n[0], 0, (size_t)n[1]);
    } else if (news->kind == FORECAST) {
        if (n[0] < 0 || n[0] > MOST_TURNS || news->length - (uint64_t)n[0] > 4 * (uint64_t)geometry.blocks) die(OUT_OF_STEP);
        forecast->turn = 0;
        forecast->turns = (uint32_t)n[0];
        forecast->page = (uint32_t)n[1];
        forecast->column = (uint32_t)n[2];
        forecast->failing_count = (news->length - forecast->turns) / 4;
        get(forecast->risks, forecast->turns);
        get(forecast->failing, news->length - forecast->turns);
    } else if (news->kind == LOAD) {
        die("the input is for a chip with other pages than this adapter's");
    } else {
        return 0;
    }
    return 1;
}

/* Waits for the checker's answer to a use of the device, and returns its number. */
static int64_t await_reply(void *data, size_t room) {
    struct frame reply;
    do {
        receive_head(&reply);
    } while (take_news(&reply));
    if (reply.kind != OK || reply.length > room) die(OUT_OF_STEP);
    get(data, reply.length);
    return reply.number[0];
}

static void report_reads(void) {
    struct forecast *f = forecast;
    if (f->reads == 0) return;
    send_frame(READS, 5, (int64_t[]){f->reads, f->read_turns, f->read_bytes, f->page, f->column}, NULL, 0);
    f->reads = f->read_turns = f->read_bytes = 0;
}

/* Takes the next turn, unless it has this risk. */
static int take_safe_turn(int risk) {
    if (forecast->turn == forecast->turns || forecast->risks[forecast->turn] & risk) return 0;
    forecast->turn++;
    return 1;
}

static int reads_from_copy(uint32_t page, uint32_t column, size_t length) {
    struct forecast *f = forecast;
    if (sight != FORECASTING) return sight == COPYING;
    if (page != f->page || column != f->column) {
        if (!take_safe_turn(NO_RISK)) return 0;
        f->read_turns++;
    }
    f->reads++;
    f->read_bytes += (int64_t)length;
    f->page = page;
    f->column = column + (uint32_t)length;
    return 1;
}

static int writes_to_copy(uint32_t block, int risk) {
    if (sight != FORECASTING) return sight == COPYING;
    for (uint32_t i = 0; i < forecast->failing_count; i++) {
        if (decode(forecast->failing + 4 * i, 4) == block) return 0;
    }
    forecast->page = NO_PAGE;
    return take_safe_turn(risk);
}

static int exists(uint32_t page, uint32_t column, size_t length) {
    return page < page_count() && column <= raw_page() && length <= raw_page() - column;
}

static void copy_out(uint32_t page, uint32_t column, void *into, size_t length) {
    if (programmed[page]) {
        memcpy(into, pages + page * raw_page() + column, length);
    } else {
        memset(into, 0xFF, length);
    }
}

const struct fo_geometry *fo_geometry(void) { return &geometry; }

int fo_read(uint32_t page, uint32_t column, void *into, size_t length) {
    int legal = exists(page, column, length);
    if (legal && reads_from_copy(page, column, length)) {
        copy_out(page, column, into, length);
        return 0;
    }
    report_reads();
    if (!legal) send_stack();
    send_frame(FETCH, 3, (int64_t[]){page, column, (int64_t)length}, NULL, 0);
    await_reply(into, length);
    return 0;
}

int fo_program(uint32_t page, uint32_t column, const void *from, size_t length) {
    report_reads();
    send_stack();
    int waits = !exists(page, column, length) || !writes_to_copy(page / geometry.pages_per_block, PROGRAM_MAY_FAIL);
    send_frame(PROGRAM, 2 + (waits && sight == FORECASTING), (int64_t[]){page, column, 1}, from, length);
    if (waits) return await_reply(NULL, 0) ? 0 : -EIO;
    unsigned char *cells = pages + page * raw_page();
    if (!programmed[page] || is_disk) {
        memset(cells, 0xFF, raw_page());
        memcpy(cells + column, from, length);
    } else {
        for (size_t i = 0; i < length; i++) cells[column + i] &= ((const unsigned char *)from)[i];
    }
    programmed[page] = 1;
    return 0;
}

int fo_erase(uint32_t block) {
    report_reads();
    send_stack();
    int waits = block >= geometry.blocks || !writes_to_copy(block, ERASE_MAY_FAIL);
    send_frame(ERASE, 1 + (waits && sight == FORECASTING), (int64_t[]){block, 1}, NULL, 0);
    if (waits) return await_reply(NULL, 0) ? 0 : -EIO;
    memset(programmed + block * geometry.pages_per_block, 0, geometry.pages_per_block);
    return 0;
}

static int span(uint64_t address, char *into, const char *from, size_t length) {
    if (!fs->chip) die("the adapter uses a device, and declares none");
    for (size_t done = 0, part; done < length; done += part) {
        uint64_t far = (address + done) >> page_shift;
        uint32_t page = far > INT32_MAX ? INT32_MAX : (uint32_t)far;
        uint32_t column = (uint32_t)(address + done) & (geometry.page_size - 1);
        part = geometry.page_size - column < length - done ? geometry.page_size - column : length - done;
        int result = into ? fo_read(page, column, into + done, part) : fo_program(page, column, from + done, part);
        if (result < 0) return result;
    }
    return 0;
}

/* Small reads from the copy are most of what a file system on NOR does, so they go the shortest way. */
int fo_read_at(uint64_t address, void *into, size_t length) {
    uint32_t column = (uint32_t)address & (geometry.page_size - 1);
    if (sight != COPYING || address >> page_shift >= page_count() || length > geometry.page_size - column) {
        return span(address, into, NULL, length);
    }
    copy_out((uint32_t)(address >> page_shift), column, into, length);
    return 0;
}

int fo_program_at(uint64_t address, const void *from, size_t length) { return span(address, NULL, from, length); }
int64_t fo_now(void) { return shared->now; }
void fo_activity(enum fo_activity activity) { send_frame(ACTIVITY, 1, (int64_t[]){activity}, NULL, 0); }
void fo_page_copied(void) { send_frame(COPIED, 0, NULL, NULL, 0); }
