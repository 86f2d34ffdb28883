#include "runtime/crash.h"

#include "runtime/jit/inspect.h"
#include "support/number.h"

#include <inttypes.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#define UNW_LOCAL_ONLY
#include <libunwind.h>

enum {
    MAX_FRAMES = 48,
    REGISTERS_A_LINE = 6
};

static const Vm *volatile watched;

static void print_place(const Vm *vm, unsigned cpu, uint64_t key)
{
    Instruction instruction = {0};
    char address[NUMBER_SIZE];
    vm->machine->decode(vm, cpu, key, &instruction);
    const Space *space = &vm->machine->spaces[instruction.space];
    number_format(address, instruction.address, space->address_radix, space->address_digits);
    dprintf(STDERR_FILENO, "%s:%s.%u, %s\n", space->name, address, instruction.position,
            instruction.text);
}

static void print_backtrace(const Vm *vm)
{
    unw_context_t context;
    unw_cursor_t cursor;
    if (unw_getcontext(&context) != 0 || unw_init_local(&cursor, &context) != 0)
        return;
    for (int frame = 0; frame < MAX_FRAMES && unw_step(&cursor) > 0; frame++) {
        unw_word_t address = 0, offset = 0;
        char name[128];
        unsigned cpu;
        uint64_t key;
        unw_get_reg(&cursor, UNW_REG_IP, &address);
        dprintf(STDERR_FILENO, "  #%-2d %012" PRIxPTR " ", frame, (uintptr_t)address);
        if (vm && vm->engine && engine_locate(vm->engine, address, &cpu, &key)) {
            dprintf(STDERR_FILENO, "translated code from ");
            print_place(vm, cpu, key);
        } else if (unw_get_proc_name(&cursor, name, sizeof name, &offset) == 0) {
            dprintf(STDERR_FILENO, "%s+%#" PRIxPTR "\n", name, (uintptr_t)offset);
        } else {
            dprintf(STDERR_FILENO, "?\n");
        }
    }
}

/* Translated code keeps all but the program counter up to date, block by block. */
static void print_registers(const Vm *vm, unsigned cpu)
{
    const Machine *machine = vm->machine;
    for (unsigned i = 0; i < machine->register_count; i++) {
        const RegisterInfo *info = &machine->registers[i];
        char value[NUMBER_SIZE];
        dprintf(STDERR_FILENO, "  %s=%s%s", info->name,
                number_format(value, machine->get_register(vm, cpu, i), info->radix, info->digits),
                (i + 1) % REGISTERS_A_LINE && i + 1 < machine->register_count ? "" : "\n");
    }
}

static void report(int signal)
{
    const Vm *vm = watched;
    dprintf(STDERR_FILENO, "corelift %s: internal fault: %s. Please report it with this text.\n",
            CORELIFT_VERSION, strsignal(signal));
    print_backtrace(vm);
    if (vm) {
        unsigned cpu = vm->current < 0 ? 0 : (unsigned)vm->current;
        dprintf(STDERR_FILENO, "%s processor %u, after step %" PRIu64 " and cycle %" PRIu64 ", at ",
                vm->machine->name, cpu, vm->core.steps, vm_cycles(vm));
        print_place(vm, cpu, vm->machine->key(vm, cpu));
        print_registers(vm, cpu);
    }
    _exit(EXIT_INTERNAL);
}

void crash_report_install(const Vm *vm)
{
    static char stack[1 << 17];
    static const int signals[] = {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP};
    watched = vm;
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    struct sigaction action = {.sa_handler = report, .sa_flags = (int)(SA_ONSTACK | SA_RESETHAND)};
    for (size_t i = 0; i < sizeof signals / sizeof signals[0]; i++)
        sigaction(signals[i], &action, NULL);
}
