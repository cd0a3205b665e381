/* The edges of the target's code, for fuzz. */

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
