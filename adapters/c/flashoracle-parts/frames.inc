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
    if (alone) {
        narrate_frame(kind, count, numbers, data, length);
        return;
    }
    encode(head + 2, length, 4);
    for (int i = 0; i < count; i++) encode(head + HEAD_BYTES + 8 * i, (uint64_t)numbers[i], 8);
    inside_frame = 1;
    put(head, HEAD_BYTES + 8 * (size_t)count);
    put(data, length);
    inside_frame = 0;
}

static struct frame receive(void *data, size_t room) {
    struct frame frame = {0, {0}, 0};
    frame.kind = (int)get_integer(1);
    int count = (int)get_integer(1);
    frame.length = (uint32_t)get_integer(4);
    if (count > MAX_NUMBERS || frame.length > room) {
        die(alone ? OUT_OF_STEP : "this program is for flashoracle to run, through --adapter");
    }
    for (int i = 0; i < count; i++) frame.number[i] = (int64_t)get_integer(8);
    get(data, frame.length);
    return frame;
}

/* Waits for the checker's answer to a use of the device, and returns its number. */
static int64_t await_reply(void *data, size_t room) {
    struct frame reply = receive(data, room);
    if (reply.kind != OK) die(OUT_OF_STEP);
    return reply.number[0];
}
