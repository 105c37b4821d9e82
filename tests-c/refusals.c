/* Where a sandbox refuses threads or executable memory, the pictures are the same. */
#include <errno.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

#include "pictures.h"
#include "process.h"

/* From now on this process cannot make the call with any of `bits` in that argument. */
static void refuse(int call, int argument, uint32_t bits) {
    struct sock_filter filter[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, call, 0, 3),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args) + 8 * argument),
        BPF_JUMP(BPF_JMP | BPF_JSET | BPF_K, bits, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
    };
    CHECK(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0);
    CHECK(prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){COUNT(filter), filter}) == 0);
}

static void without_threads(void) {
    refuse(SYS_clone, 0, ~0u);
    refuse(SYS_clone3, 1, ~0u);
    check_same_pictures();
    CHECK_EQUAL(thread_count(), 1);
}

static void without_executable_memory(void) {
    refuse(SYS_mmap, 2, PROT_EXEC);
    refuse(SYS_mprotect, 2, PROT_EXEC);
    CHECK(mmap(NULL, 1, PROT_EXEC, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) == MAP_FAILED);
    check_same_pictures();
}

int main(void) {
    setenv("TILEGL_THREADS", "3", 1);
    check_same_pictures();
    CHECK_CHILD(without_threads);
    CHECK_CHILD(without_executable_memory);
    return finish();
}
