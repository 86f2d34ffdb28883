/* No memory is ever writable and executable at once. The kernel keeps watch: the program runs under
 * a filter that kills it if any thread asks for both. */
#include "support/file.h"
#include "tests/support/guest.h"

#include "frontend/b5000/b5000.h"

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    BOTH = PROT_WRITE | PROT_EXEC,
    NO_FILTERS = 77
};

static void forbid_both(void)
{
    struct sock_filter steps[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mmap, 2, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_mprotect, 1, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_pkey_mprotect, 0, 4),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, args[2])),
        BPF_STMT(BPF_ALU | BPF_AND | BPF_K, BOTH),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, BOTH, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
        prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){COUNT(steps), steps}) != 0)
        _exit(NO_FILTERS);
}

/* Runs a shell command under the filter, or with NULL breaks the rule on purpose. */
static int watched(const char *command)
{
    int status;
    pid_t child = fork();
    if (!child) {
        forbid_both();
        if (command)
            execl("/bin/sh", "sh", "-c", command, (char *)NULL);
        _exit(mmap(NULL, 1, BOTH, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) == MAP_FAILED);
    }
    assert_int_equal(waitpid(child, &status, 0), child);
    if (WIFEXITED(status) && WEXITSTATUS(status) == NO_FILTERS) {
        print_message("skipped: this kernel has no system call filters\n");
        skip();
    }
    return status;
}

TEST(the_filter_catches_a_breach)
{
    int status = watched(NULL);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == SIGSYS);
}

/* The second run under jit takes its code from the disk cache that the first one filled. */
TEST(compiling_loading_and_running_keep_the_rule)
{
    assert_int_equal(
        watched("set -e; export CORELIFT_CACHE=$(mktemp -d); trap 'rm -r $CORELIFT_CACHE' EXIT\n"
                "run() { " CORELIFT_PROGRAM
                " run -q bench/workloads/b5500/sieve.asm \"$@\" --report - "
                "</dev/null | grep -q '\"translated_steps\": [1-9]'; }\n"
                "run --engine eager -DROUNDS=1; run -DROUNDS=1000000 --max-steps 10000000000\n"
                "test -n \"$(ls $CORELIFT_CACHE)\"; run -DROUNDS=1000000 --max-steps 10000000000"),
        0);
}

/* The filter sees neither what the kernel maps itself, such as the stack, nor a second view. */
TEST(no_mapping_is_both_or_shared_code)
{
    Guest *guest = guest_load(&b5500_machine, "bench/workloads/b5500/sieve.asm", "ROUNDS=1");
    Buffer maps;
    Error error;
    guest_run(guest, 2000);
    assert_true(guest_translated_steps(guest) > 0);
    must(file_read("/proc/self/maps", 1 << 24, &maps, NULL, &error), &error);
    assert_non_null(strstr(buffer_text(&maps), " r-xp 00000000 00:00 0 "));
    assert_null(strstr(buffer_text(&maps), "wxp "));
    assert_null(strstr(buffer_text(&maps), "xs "));
    buffer_free(&maps);
    guest_free(guest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_filter_catches_a_breach),
        cmocka_unit_test(compiling_loading_and_running_keep_the_rule),
        cmocka_unit_test(no_mapping_is_both_or_shared_code)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
