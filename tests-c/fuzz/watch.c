/* Notices what goes wrong. The library's log tells of errors and of panics on any thread, so this stands in for `write`. */
#include <signal.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <unistd.h>

#include "../support/float_mode.h"
#include "fuzz.h"

/* Of processor time, so that a busy machine finds no false hang. The clock catches a deadlock. */
enum { HANG_SECONDS = 20, DEADLOCK_SECONDS = 600 };

char last_error[256];
int findings;
long seed = -1;

static const char *volatile activity = "";
static const Command *volatile running;
static const uint64_t *running_arguments;
static volatile unsigned progress;

void announce(const char *text) {
    activity = text;
    progress++;
}

static void report(const char *finding, int length) {
    findings++;
    printf("FINDING: %.*s\n    seed %ld, in %s", length, finding, seed, running ? running->name : activity);
    for (int i = 0; running && i < running->parameter_count; i++) {
        printf(" %s=%#llx", running->parameters[i].name, (unsigned long long)running_arguments[i]);
    }
    puts("");
    fflush(stdout);
}

ssize_t write(int file, const void *bytes, size_t size) {
    const char *line = bytes;
    if (file != STDERR_FILENO || size < 8 || memcmp(line, "tilegl: ", 8)) return syscall(SYS_write, file, bytes, size);
    if (size > 22 && !memcmp(line + 8, "internal error", 14)) report(line + 8, size - 9);
    if (size > 11 && !memcmp(line + 8, "GL_", 3)) {
        size_t length = size - 8 < sizeof last_error ? size - 8 : sizeof last_error - 1;
        ((char *)memcpy(last_error, line + 8, length))[length] = 0;
    }
    return size;
}

static void on_signal(int number) {
    static unsigned seen[2];
    if (number == SIGPROF || number == SIGALRM) {
        unsigned *last = &seen[number == SIGALRM], before = *last;
        *last = progress;
        if (before != progress) return;
    }
    report(number == SIGPROF || number == SIGALRM ? "a hang" : strsignal(number), 64);
    _exit(1);
}

void start_watching(void) {
    const int signals[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGPROF, SIGALRM};
    setenv("TILEGL_LOG", "2", 1);
    setenv("TILEGL_LOOP_BUDGET", "300", 1);
    for (size_t i = 0; i < COUNT(signals); i++) signal(signals[i], on_signal);
    setitimer(ITIMER_REAL, &(struct itimerval){{DEADLOCK_SECONDS, 0}, {DEADLOCK_SECONDS, 0}}, NULL);
    setitimer(ITIMER_PROF, &(struct itimerval){{HANG_SECONDS, 0}, {HANG_SECONDS, 0}}, NULL);
}

#define EIGHT(array, from) \
    array[from], array[from + 1], array[from + 2], array[from + 3], array[from + 4], array[from + 5], array[from + 6], array[from + 7]

/* The calling convention hands out integer and floating-point registers separately, so one shape of call suits all. */
bool invoke(Command *command, const Arguments arguments) {
    typedef void (*Function)(uint64_t, ...);
    uint64_t words[MOST_PARAMETERS] = {0}, *word = words;
    double reals[MOST_PARAMETERS] = {0}, *real = reals;
    for (int i = 0; i < command->parameter_count; i++) {
        const Parameter *parameter = &command->parameters[i];
        bool is_real = !parameter->pointer_depth && (parameter->type == FLOAT || parameter->type == DOUBLE);
        memcpy(is_real ? (void *)real++ : (void *)word++, &arguments[i], sizeof *arguments);
    }
    running = command;
    running_arguments = arguments;
    progress++;
    *last_error = 0;
    unsigned own_mode = float_mode();
    set_float_mode(HOSTILE_MODE);
    ((Function)command->function)(EIGHT(words, 0), EIGHT(words, 8), EIGHT(reals, 0));
    bool kept = float_mode() == HOSTILE_MODE;
    set_float_mode(own_mode);
    if (!kept) report("the floating-point mode changed", 64);
    running = NULL;
    command->has_succeeded |= !*last_error;
    return !*last_error;
}
