/* The fault may have come inside malloc() or stdio, so nothing here uses either. That rules out
 * Machine.decode too. libunwind's local calls are safe in a signal handler. */
#include "runtime/crash.h"

#include "runtime/jit/inspect.h"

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

static const struct {
    int number;
    const char *name;
} faults[] = {{SIGSEGV, "Segmentation fault"},
              {SIGBUS, "Bus error"},
              {SIGILL, "Illegal instruction"},
              {SIGFPE, "Floating point exception"},
              {SIGABRT, "Aborted"},
              {SIGTRAP, "Trace/breakpoint trap"}};

static void print(const char *text)
{
    if (write(STDERR_FILENO, text, strlen(text)) < 0)
        return; /* there is nobody left to tell */
}

static void print_number(const char *before, uint64_t value, unsigned radix, unsigned digits)
{
    char text[32] = "", *end = text + sizeof text - 1, *first = end;
    do {
        *--first = "0123456789ABCDEF"[value % radix];
        value /= radix;
    } while (first > text && (value || end - first < (ptrdiff_t)digits));
    print(before);
    print(first);
}

/* A place is the part of a key that says which operation it is. */
static void print_place(const Vm *vm, uint64_t key)
{
    const Space *space = &vm->machine->spaces[0];
    print_number("place ", key & vm->machine->place_mask, space->address_radix,
                 space->address_digits);
    print_number(", key 0x", key, 16, 1);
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
        print_number("  #", (unsigned)frame, 10, 2);
        print_number(" ", address, 16, 12);
        print(" ");
        if (vm && vm->engine && engine_locate(vm->engine, address, &cpu, &key)) {
            print("translated code from ");
            print_place(vm, key);
        } else if (unw_get_proc_name(&cursor, name, sizeof name, &offset) == 0) {
            print(name);
            print_number("+0x", offset, 16, 1);
        } else {
            print("?");
        }
        print("\n");
    }
}

/* Translated code keeps these up to date, block by block, except for the program counter and
 * Machine.busiest. */
static void print_registers(const Vm *vm, unsigned cpu)
{
    const Machine *machine = vm->machine;
    for (unsigned i = 0; i < machine->register_count; i++) {
        const RegisterInfo *info = &machine->registers[i];
        print("  ");
        print(info->name);
        print_number("=", machine->get_register(vm, cpu, i), info->radix, info->digits);
        if ((i + 1) % REGISTERS_A_LINE == 0 || i + 1 == machine->register_count)
            print("\n");
    }
}

static void report(int signal)
{
    const Vm *vm = watched;
    print("corelift " CORELIFT_VERSION ": internal fault: ");
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
        if (faults[i].number == signal)
            print(faults[i].name);
    print(". Please report it with this text.\n");
    print_backtrace(vm);
    if (vm) {
        unsigned cpu = vm->current < 0 ? 0 : (unsigned)vm->current;
        print(vm->machine->name);
        print_number(" processor ", vm->machine->run_ahead ? cpu : cpu + 1, 10, 1);
        print_number(", after step ", vm->core.steps, 10, 1);
        print_number(" and cycle ", vm_cycles(vm), 10, 1);
        print(", at ");
        print_place(vm, vm->machine->key(vm, cpu));
        print("\n");
        print_registers(vm, cpu);
    }
    _exit(EXIT_INTERNAL);
}

void crash_report_install(const Vm *vm)
{
    static char stack[1 << 17];
    watched = vm;
    sigaltstack(&(stack_t){.ss_sp = stack, .ss_size = sizeof stack}, NULL);
    struct sigaction action = {.sa_handler = report, .sa_flags = (int)(SA_ONSTACK | SA_RESETHAND)};
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
        sigaction(faults[i].number, &action, NULL);
}
