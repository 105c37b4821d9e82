/* A host's floating-point mode and locale change no picture, and the library leaves them and the signals as they were. */
#define _GNU_SOURCE
#include <fenv.h>
#include <locale.h>
#include <signal.h>
#include <sys/mman.h>

#include "float_mode.h"
#include "pictures.h"
#include "process.h"

static void check_pictures(void) {
    unsigned mode = float_mode();
    check_same_pictures();
    CHECK(float_mode() == mode);
}

/* Each runs in a child, so that the workers start under the host's mode too. */
static void with_traps(void) {
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW | FE_UNDERFLOW);
    check_pictures();
    open_context(4, 4, 0);
    glScalef(1e30f, 0, 1e30f);
    glScaled(1e300, 0, 1e30);
    glEnable(GL_LIGHTING);
    glColor4d(1e300, NAN, 1e-300, INFINITY);
    cover();
    glLoadIdentity();
    CHECK(shader_finds("uniform float zero;", "isinf(1.0 / zero) && isnan(zero / zero) && isinf(1e30 * 1e30)"));
}

static void with_other_rounding(void) {
    fesetround(FE_UPWARD);
    set_float_mode(float_mode() | DENORMALS_ARE_ZERO);
    check_pictures();
}

/* The Makefile compiles this locale. */
static void with_a_decimal_comma(void) {
    setenv("LOCPATH", "target/locales", 1);
    CHECK(setlocale(LC_ALL, "de_DE") && *localeconv()->decimal_point == ',');
    check_pictures();
}

static void check_workers_block_signals(void) {
    const long long UNBLOCKABLE = 1 << (SIGKILL - 1) | 1 << (SIGSTOP - 1), STANDARD = 0x7fffffff;
    const long long SYNCHRONOUS = 1 << (SIGSEGV - 1) | 1 << (SIGBUS - 1) | 1 << (SIGFPE - 1) | 1 << (SIGILL - 1) |
                                  1 << (SIGTRAP - 1) | 1 << (SIGSYS - 1);
    int workers = 0;
    DIR *tasks = opendir("/proc/self/task");
    for (struct dirent *task; (task = readdir(tasks));) {
        char path[300];
        if (*task->d_name == '.' || atoi(task->d_name) == getpid()) continue;
        snprintf(path, sizeof path, "/proc/self/task/%s/status", task->d_name);
        CHECK(((read_field(path, "SigBlk: %llx") | UNBLOCKABLE) & STANDARD) == (STANDARD & ~SYNCHRONOUS));
        workers++;
    }
    closedir(tasks);
    CHECK(workers > 0);
}

static void allow_writing(int number, siginfo_t *fault, void *context) {
    (void)number, (void)context;
    mprotect((void *)((uintptr_t)fault->si_addr / getpagesize() * getpagesize()), 1, PROT_READ | PROT_WRITE);
}

/* As a garbage collector does. The workers write there too. */
static void with_watched_pages(void) {
    enum { LARGE = 1024 };
    uint32_t *pixels = mmap(NULL, LARGE * LARGE * 4, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = allow_writing, .sa_flags = SA_SIGINFO}, NULL);
    open_context(LARGE, LARGE, 0);
    start_frame(GREEN);
    glReadPixels(0, 0, LARGE, LARGE, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, pixels);
    CHECK(pixels[0] == GREEN && pixels[LARGE * LARGE - 1] == GREEN);
}

static int handled_or_blocked(void) {
    int count = 0;
    sigset_t blocked;
    pthread_sigmask(SIG_SETMASK, NULL, &blocked);
    for (int number = 1; number < 32; number++) {
        struct sigaction action = {0};
        sigaction(number, NULL, &action);
        count += (action.sa_handler != SIG_DFL && action.sa_handler != SIG_IGN) + sigismember(&blocked, number);
    }
    return count;
}

int main(void) {
    setenv("TILEGL_THREADS", "3", 1);
    check_same_pictures();
    CHECK_CHILD(with_traps);
    CHECK_CHILD(with_other_rounding);
    CHECK_CHILD(with_a_decimal_comma);
    CHECK_CHILD(with_watched_pages);
    check_workers_block_signals();
    CHECK_EQUAL(handled_or_blocked(), 0);
    return finish();
}
