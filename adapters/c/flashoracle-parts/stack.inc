/* The target's call stack at each write and as it dies, in a life that the checker has asked them of. */

enum moment { AT_DEVICE, AT_DEATH };

#ifdef CAN_UNWIND
enum { MOST_CALLS = 64, SIGNAL_STACK_BYTES = 1 << 18 };

extern void __sanitizer_set_death_callback(void (*callback)(void)) __attribute__((weak));

static struct stack_text {
    char executable[4096], lines[1 << 15];
    size_t length;
    uintptr_t call;
} *stack_text;

/* Adds a line for the call, if it lies in this program or library. */
static int add_call_in(struct dl_phdr_info *module, size_t size, void *unused) {
    struct stack_text *text = stack_text;
    uintptr_t address = text->call - module->dlpi_addr;
    size_t room = sizeof text->lines - text->length;
    (void)size, (void)unused;
    for (int i = 0; i < module->dlpi_phnum; i++) {
        const ElfW(Phdr) *segment = &module->dlpi_phdr[i];
        if (segment->p_type != PT_LOAD || address - segment->p_vaddr >= segment->p_memsz) continue;
        const char *path = *module->dlpi_name ? module->dlpi_name : text->executable;
        size_t length = (size_t)snprintf(text->lines + text->length, room, "%s+0x%lx", path, (unsigned long)address);
        if (length < room) text->length += length + 1;
        return 1;
    }
    return 0;
}

/* A return address may belong to the next line, so each is moved back into its call. `fault` is no return address. */
static void send_calls(enum moment moment, const void *fault) {
    void *returns[MOST_CALLS];
    int count = backtrace(returns, MOST_CALLS);
    stack_text->length = 0;
    for (int i = 0; i < count; i++) {
        stack_text->call = (uintptr_t)returns[i] - (returns[i] != fault);
        dl_iterate_phdr(add_call_in, NULL);
    }
    send_frame(STACK, 1, (int64_t[]){moment}, stack_text->lines, stack_text->length);
}

static void send_last_calls(const void *fault) {
    if (!shared->tells_stacks || inside_frame) return;
    send_calls(AT_DEATH, fault);
    flush();
}

static void on_exit_of_target(void) { send_last_calls(NULL); }

static void on_fatal_signal(int signal_number) {
    enum { HANDLER, TRAMPOLINE, INTERRUPTED, DEPTH };
    void *returns[DEPTH] = {NULL};
    backtrace(returns, DEPTH);
    send_last_calls(returns[INTERRUPTED]);
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

/* A handler of the program's own, or of a sanitizer, stays. */
static void watch_for_death(void) {
    static const int fatal[] = {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGTERM, SIGTRAP};
    stack_t spare = {.ss_sp = map(SIGNAL_STACK_BYTES, MAP_PRIVATE), .ss_size = SIGNAL_STACK_BYTES};
    struct sigaction handling, before;
    memset(&handling, 0, sizeof handling);
    handling.sa_handler = on_fatal_signal;
    handling.sa_flags = SA_ONSTACK;
    sigfillset(&handling.sa_mask);
    sigaltstack(&spare, NULL);
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
        if (sigaction(fatal[i], NULL, &before) == 0 && before.sa_handler == SIG_DFL) sigaction(fatal[i], &handling, NULL);
    }
    atexit(on_exit_of_target);
    if (__sanitizer_set_death_callback) __sanitizer_set_death_callback(on_exit_of_target);
}

static void prepare_stacks(void) { stack_text = map(sizeof *stack_text, MAP_PRIVATE); }

static void tell_stacks(int wanted) {
    void *unused;
    shared->tells_stacks = wanted;
    if (!wanted || *stack_text->executable) return;
    if (readlink("/proc/self/exe", stack_text->executable, sizeof stack_text->executable - 1) < 0) {
        strcpy(stack_text->executable, "program");
    }
    /* The first use loads a library, which a signal handler must not. */
    backtrace(&unused, 1);
    watch_for_death();
}

static void send_stack(void) {
    if (shared->tells_stacks) send_calls(AT_DEVICE, NULL);
}
#else
static void prepare_stacks(void) {}
static void tell_stacks(int wanted) { (void)wanted; }
static void send_stack(void) {}
#endif
