/* The interpreter's loop. */
#include "frontend/b5000/exec/exec.h"

#include "runtime/observer.h"

static Handler b5000_exec_repeat, undefined;

static Handler *const handlers[OP_COUNT] = {
    undefined,
#define OP(name, code, form, family, ...) b5000_exec_##family,
#include "frontend/b5000/opcodes.def"
#undef OP
};

Exec b5000_take(Vm *vm, unsigned cpu)
{
    State *state = vm->state;
    /* Member by member: an initialiser is built on the stack and then copied, which is slow enough
     * to matter to an engine that takes single steps. */
    Exec e;
    e.cycles = vm->core.processor[cpu].cycles;
    e.alert = false;
    e.absent_at = 0;
    e.index = cpu;
    e.vm = vm;
    e.state = state;
    e.memory = vm->memory;
    set_normal_state(&e, state->cpu[cpu].ncsf);
    e.cpu = state->cpu[cpu];
    return e;
}

void b5000_put_back(const Exec *e)
{
    e->state->cpu[e->index] = e->cpu;
    e->vm->core.processor[e->index].cycles = e->cycles;
}

static void refuse(Exec *e, const char *why)
{
    uint32_t pc = (e->cpu.pc - 1) & PC_MASK;
    vm_stop(e->vm, STOP_FAULT, "%s-mode syllable %04o at %05o:%u %s",
            e->cpu.cwmf ? "character" : "word", get32(e->memory[pc >> 2], syllable_field(pc & 3)),
            pc >> 2, pc & 3, why);
}

void b5000_hang(Exec *e, const char *what)
{
    refuse(e, what);
}

/* The B 5500 passes over a code that it does not know. */
static void undefined(Exec *e, Op op, unsigned n)
{
    (void)op, (void)n;
    if (e->state->trap_undefined)
        refuse(e, "is undefined");
}

static inline void perform(Exec *e, Op op, unsigned n)
{
    const OpInfo *info = &b5000_ops[op];
    e->cycles += info->cycles + info->cycles_each * n;
    if (UNLIKELY(!e->state->b5500) && !info->manual)
        refuse(e, "is not one of the B5000's; try the machine b5500");
    else
        handlers[op](e, op, n);
}

/* Call repeat field: the next syllable takes its count from memory, and is part of this step. A
 * count of 0 makes it a jump forward by its own count. */
static void b5000_exec_repeat(Exec *e, Op op, unsigned n)
{
    for (unsigned links = 0; op == OP_CRF; links++) {
        if (links == MEMORY_WORDS) {
            b5000_hang(e, "begins an endless chain of CRF");
            return;
        }
        unsigned count = peek(e, e->cpu.f - n) & 077, syllable = next_syllable(e);
        e->cpu.arof = false;
        op = count ? character_op(count << 6 | (syllable & 077)) : OP_JFW;
        n = count ? count : syllable >> 6;
    }
    perform(e, op, n);
}

static void fetch_nothing(Exec *e)
{
    e->cycles++;
    if (e->cpu.ncsf)
        b5000_fault(e, INVALID_ADDRESS);
    else
        vm_stop(e->vm, STOP_FAULT, "the program ran into absent memory at %05o", e->cpu.pc >> 2);
}

uint64_t b5000_interpret(Vm *vm, unsigned cpu)
{
    Exec exec = b5000_take(vm, cpu), *e = &exec;
    uint64_t steps = 0;
    for (; e->cycles < vm->deadline || vm_steps_on(vm, e->cycles, e->cpu.pc); steps++) {
        if (UNLIKELY((e->cpu.pc >> 2) - e->floor >= e->span)) {
            fetch_nothing(e);
        } else {
            unsigned syllable = next_syllable(e);
            if (e->cpu.cwmf) {
                perform(e, character_op(syllable), syllable >> 6);
            } else if (syllable & 2) {
                e->cycles += b5000_ops[OP_OPDC].cycles;
                b5000_exec_call(e, syllable & 1 ? OP_DESC : OP_OPDC, syllable >> 2);
            } else if (syllable & 1) {
                perform(e, word_op(syllable), syllable >> 6);
            } else {
                e->cycles += b5000_ops[OP_LITC].cycles;
                if (!syllable && UNLIKELY(!e->memory[current_word(e)]))
                    vm_note_zero_word(vm, cpu, current_place(e), current_word(e));
                push(e, syllable >> 2);
            }
        }
        if (UNLIKELY(e->alert))
            b5000_take_interrupt(e);
    }
    b5000_put_back(e);
    if (cpu == 1)
        b5000_deliver(vm);
    return steps;
}
