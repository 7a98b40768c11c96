/* A QEMU plugin that counts a program's instructions.
 *
 * The program asks for the count by calling getpgid(ASKING), and then reads it from the file that
 * INSTRUCTIONS_FILE names. Debian ships no header for plugins, so the few functions used are declared here.
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

enum { GETPGID = 155, ASKING = 0x7ffffff0, INLINE_ADD = 0 };

size_t qemu_plugin_tb_n_insns(const void *block);
void qemu_plugin_register_vcpu_tb_exec_inline(void *block, int operation, void *counter, uint64_t amount);
void qemu_plugin_register_vcpu_tb_trans_cb(uint64_t id, void (*callback)(uint64_t, void *));
void qemu_plugin_register_vcpu_syscall_cb(uint64_t id, void (*callback)(uint64_t, unsigned, int64_t, uint64_t));

int qemu_plugin_version = 1; /* QEMU 7 and 8 */
static uint64_t executed;

static void on_translation(uint64_t id, void *block) {
    qemu_plugin_register_vcpu_tb_exec_inline(block, INLINE_ADD, &executed, qemu_plugin_tb_n_insns(block));
}

static void on_system_call(uint64_t id, unsigned core, int64_t number, uint64_t first) {
    if (number != GETPGID || first != ASKING) return;
    FILE *file = fopen(getenv("INSTRUCTIONS_FILE"), "w");
    fprintf(file, "%" PRIu64, executed);
    fclose(file);
}

int qemu_plugin_install(uint64_t id, const void *info, int count, char **arguments) {
    qemu_plugin_register_vcpu_tb_trans_cb(id, on_translation);
    qemu_plugin_register_vcpu_syscall_cb(id, on_system_call);
    return 0;
}
