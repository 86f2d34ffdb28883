/* The crash report, from a real fault inside translated code: libunwind must get past that frame.
 */
#include "frontend/machines.h"
#include "runtime/crash.h"
#include "runtime/jit/engine.h"
#include "tests/support/guest.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* The loop reads word 4000, which is far from its code and from all else that it uses. It
 * begins at cycle 4, and a pass takes 8. */
static const char source[] =
    "START LDC 1234B\n STD 1\nAGAIN LDM 4000B\n ADN 1\n RAD 2\n UJN AGAIN\n";

static void crash(Vm *vm, bool llvm)
{
    uintptr_t page = (uintptr_t)sysconf(_SC_PAGESIZE);
    char *word = (char *)&vm->memory[04000];
    engine_options(vm->engine)->only_llvm |= llvm;
    vm_run(vm, (Limits){.steps = VM_NEVER, .cycles = 4 + 8 * 100});
    crash_report_install(vm);
    mprotect(word - (uintptr_t)word % page, page, PROT_NONE);
    vm_run(vm, (Limits){.steps = VM_NEVER, .cycles = 1000});
}

static void check_report(bool llvm)
{
    char report[8192] = "";
    int ends[2], status = 0;
    assert_int_equal(pipe(ends), 0);
    pid_t child = fork();
    if (!child) {
        Error error;
        Guest *guest = guest_assemble(machine_find("cdc-pp", &error), source);
        dup2(ends[1], STDERR_FILENO);
        guest_run(guest, 0);
        crash(guest_vm(guest, ENGINE_EAGER), llvm);
        _exit(0);
    }
    close(ends[1]);
    FILE *stream = fdopen(ends[0], "r");
    assert_true(fread(report, 1, sizeof report - 1, stream) > 0);
    fclose(stream);
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFEXITED(status) && WEXITSTATUS(status) == EXIT_INTERNAL);

    const char *const expected[] = {"Segmentation fault",
                                    "translated code from place 010",
                                    " vm_run+",
                                    " main+",
                                    "cdc-pp processor 0",
                                    "A=",
                                    "P=010",
                                    NULL};
    const char *at = report;
    for (const char *const *text = expected; *text; text++)
        if (!(at = strstr(at, *text)))
            fail_msg("no '%s' in its place in:\n%s", *text, report);
}

TEST(a_backtrace_crosses_quick_code)
{
    check_report(false);
}

TEST(a_backtrace_crosses_code_from_llvm)
{
    check_report(true);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_backtrace_crosses_quick_code),
                                       cmocka_unit_test(a_backtrace_crosses_code_from_llvm)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
