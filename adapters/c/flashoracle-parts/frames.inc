/* Frames, and the buffers of the two pipes. */

#define OUT_OF_STEP "the input is damaged, or this program uses the device in another way than the one that it is from"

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
#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    memcpy(into, &value, (size_t)bytes);
#else
    for (int i = 0; i < bytes; i++) ((unsigned char *)into)[i] = (unsigned char)(value >> 8 * i);
#endif
}

static uint64_t decode(const unsigned char *from, int bytes) {
    uint64_t value = 0;
    while (bytes-- > 0) value = value << 8 | from[bytes];
    return value;
}

static void send_frame(enum kind kind, int count, const int64_t *numbers, const void *data, size_t length) {
    unsigned char head[HEAD_BYTES + 8 * MAX_NUMBERS];
    if (alone) {
        narrate_frame(kind, count, numbers, data, length);
        return;
    }
    head[0] = (unsigned char)kind;
    head[1] = (unsigned char)count;
    encode(head + 2, length, 4);
    for (int i = 0; i < count; i++) encode(head + HEAD_BYTES + 8 * i, (uint64_t)numbers[i], 8);
    inside_frame = 1;
    put(head, HEAD_BYTES + 8 * (size_t)count);
    put(data, length);
    inside_frame = 0;
}

static void get_from_batch(void *bytes, size_t length) {
    if (length > shared->batch_end - shared->batch_next) die(OUT_OF_STEP);
    memcpy(bytes, batch + shared->batch_next, length);
    shared->batch_next += length;
}

/* Reads all of a frame but its data. */
static void read_head(struct frame *frame, void (*source)(void *, size_t)) {
    unsigned char raw[8 * MAX_NUMBERS];
    source(raw, HEAD_BYTES);
    int count = raw[1];
    *frame = (struct frame){raw[0], {0}, (uint32_t)decode(raw + 2, 4)};
    if (count > MAX_NUMBERS || frame->length > MAX_DATA) {
        die(alone ? OUT_OF_STEP : "this program is for flashoracle to run, through --adapter");
    }
    source(raw, 8 * (size_t)count);
    for (int i = 0; i < count; i++) frame->number[i] = (int64_t)decode(raw + 8 * i, 8);
}

static void receive_head(struct frame *frame) { read_head(frame, get); }
