/* A plug-in for qemu-user. At exit it prints the instructions that ran in each generated routine, in the order of their making.
 * A routine is the pages that one mprotect made executable after they had been made writable. Debian has no header for plug-ins,
 * so the few calls that it needs are declared here. */
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

typedef struct {
    const char *target;
} Info;
typedef void OnCall(uint64_t id, unsigned cpu, int64_t number, uint64_t start, uint64_t length, uint64_t rights);
void qemu_plugin_register_vcpu_syscall_cb(uint64_t id, OnCall *);
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id, void (*)(uint64_t id, void *block));
void qemu_plugin_register_atexit_cb(uint64_t id, void (*)(uint64_t id, void *), void *);
void qemu_plugin_register_vcpu_tb_exec_inline(void *block, int operation, void *counter, uint64_t amount);
size_t qemu_plugin_tb_n_insns(const void *block);
uint64_t qemu_plugin_tb_vaddr(const void *block);

int qemu_plugin_version = 1;

enum { MOST_ROUTINES = 1000, ADD = 0, X86_MPROTECT = 10, ARM_MPROTECT = 226 };
static struct {
    uint64_t start, length, executed;
} routines[MOST_ROUTINES];
static int count, mprotect_number;

static void note_call(uint64_t id, unsigned cpu, int64_t number, uint64_t start, uint64_t length, uint64_t rights) {
    static uint64_t writable;
    (void)id, (void)cpu;
    if (number != mprotect_number) return;
    if (rights & PROT_EXEC && start == writable && count < MOST_ROUTINES) routines[count].start = start, routines[count++].length = length;
    writable = rights & PROT_WRITE ? start : 0;
}

static void note_block(uint64_t id, void *block) {
    (void)id;
    for (int i = count - 1; i >= 0; i--) {
        if (qemu_plugin_tb_vaddr(block) - routines[i].start >= routines[i].length) continue;
        return qemu_plugin_register_vcpu_tb_exec_inline(block, ADD, &routines[i].executed, qemu_plugin_tb_n_insns(block));
    }
}

static void report(uint64_t id, void *unused) {
    (void)id, (void)unused;
    for (int i = 0; i < count; i++) fprintf(stderr, "executed %lu\n", routines[i].executed);
}

int qemu_plugin_install(uint64_t id, const Info *info) {
    mprotect_number = strcmp(info->target, "aarch64") ? X86_MPROTECT : ARM_MPROTECT;
    qemu_plugin_register_vcpu_syscall_cb(id, note_call);
    qemu_plugin_register_vcpu_tb_trans_cb(id, note_block);
    qemu_plugin_register_atexit_cb(id, report, NULL);
    return 0;
}
