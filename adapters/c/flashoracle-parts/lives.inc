/* The lives of the target, and the processes in which it loses its memory between them. */

/* The next frame of the batch, or else of the input. Its data goes to request_data. */
static void next_request(struct frame *request) {
    while (shared->batch_next == shared->batch_end) {
        receive_head(request);
        if (request->kind == BATCH) {
            get(batch, request->length);
            shared->batch_next = 0;
            shared->batch_end = request->length;
        } else if (!take_news(request)) {
            get(request_data, request->length);
            return;
        }
    }
    read_head(request, get_from_batch);
    get_from_batch(request_data, request->length);
}

/* Serves from one power-up to the next power-off. */
static void live(void) {
    forget_forecast();
    for (struct frame request;;) {
        next_request(&request);
        switch (request.kind) {
        case OK: die(OUT_OF_STEP); break;
        case CLOCK: shared->now = request.number[0]; break;
        case END:
            if (fs->power_off) fs->power_off();
            return;
        case WALK: walk_tree(request.number[0]); break;
        default:
            if (!answer(&request, NULL)) shared->batch_next = shared->batch_end;
        }
    }
}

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

static void let_signals_kill(void) {
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    signal(SIGHUP, SIG_DFL);
}

static void work(void) {
    worker = -1;
    let_signals_kill();
#ifdef CAN_REWIND
    /* In a static executable the C library's own variables would be put back too. */
    if (fs->rewind && !alone && getauxval(AT_BASE) != 0) {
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
    if (worker > 0) kill(worker, shared->tells_stacks ? SIGTERM : SIGKILL);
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
    if ((told_to_stop && !shared->tells_stacks) || poll(ends, 1, 300) <= 0) kill(pid, SIGKILL);
    while (waitpid(pid, &status, 0) < 0 && errno == EINTR) {}
    worker = 0;
    close(lifeline[0]);
    return status;
}

/* Runs a finding's input. Its last life is lived in this process, where a debugger is waiting. */
static void live_alone(void) {
    while (earlier_lives-- > 0) supervise();
    let_signals_kill();
    live();
    leave(0);
}
