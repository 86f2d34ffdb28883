/* Instruction sequencing: the fetch, EX and EXIC, and interrupts. */
#include "frontend/ibm7030/exec/exec.h"

#include "frontend/ibm7030/io/exchange.h"
#include "runtime/observer.h"

void ibm7030_insert(Vm *vm, uint32_t address)
{
    State *s = vm->state;
    s->inserted = true;
    s->insertion = 2 * address;
    vm_set_running(vm, 0, true);
}

/* RM, "Interruption Action". */
static void interrupt(Vm *vm)
{
    State *s = vm->state;
    uint64_t pending = maskable_indicators(s) & s->mask;
    if (!pending)
        return;
    unsigned number = (unsigned)__builtin_clzll(pending);
    ibm7030_set_indicators(s, ibm7030_indicators(s) & ~BIT(number));
    ibm7030_insert(vm, (s->table + number) & WORD_MASK);
    vm_note_interrupt(vm, 0, number);
    uint32_t entry = s->insertion / 2;
    if (entry < FIRST_STORAGE || entry >= s->words) /* Fetching it will turn AD on. */
        vm_note_mistake(
            vm, &(Mistake){.kind = IND_AD,
                           .key = s->ic,
                           .cause = ibm7030_indicator_names[number],
                           .effect = "that indicator interrupts, and there is no interrupt table"});
    if (number == IND_AD && (entry < FIRST_STORAGE || entry >= s->words))
        vm_stop(vm, STOP_FAULT,
                "hung at %06o.%s: an address is invalid, and so is the interruption address %06o",
                s->ic / 2, s->ic & 1 ? "40" : "00", s->table);
}

static bool zero_divisor_remains(const Vm *vm)
{
    return ((const State *)vm->state)->indicators & BIT(IND_ZD);
}

void ibm7030_note_mistake(const Cpu *cpu, Indicator indicator)
{
    const State *s = cpu->s;
    uint32_t entry = (s->table + indicator) & WORD_MASK;
    bool interrupts = s->enabled && s->mask & BIT(indicator);
    uint32_t place = current_place(cpu);
    if (place / 2 >= FIRST_STORAGE && place / 2 < s->words &&
        !half_of(cpu->vm->memory[place / 2], place))
        vm_note_mistake(cpu->vm, &(Mistake){.kind = MISTAKE_EMPTY_MEMORY,
                                            .key = place,
                                            .cause = "the program has run into an empty half word",
                                            .effect = "it may lack its last branch or wait"});
    vm_note_mistake(
        cpu->vm,
        &(Mistake){.kind = indicator,
                   .key = place,
                   .cause = indicator == IND_OP   ? "invalid operation code (OP)"
                            : indicator == IND_AD ? "invalid address (AD)"
                                                  : "zero divisor (ZD)",
                   .effect = interrupts ? "its entry in the interrupt table is empty"
                                        : "the machine only turns that indicator on",
                   .has_handler = interrupts && entry < s->words && cpu->vm->memory[entry],
                   .handler = 2 * (uint64_t)entry,
                   .remains = indicator == IND_ZD && !interrupts ? zero_divisor_remains : NULL});
}

void ibm7030_attend(Vm *vm)
{
    State *s = vm->state;
    if (!s->enabled || s->inserted || s->loading)
        return;
    if (s->reports)
        ibm7030_report(s);
    interrupt(vm);
}

typedef struct {
    uint32_t first, second;
} Halves;

static unsigned length_of(Halves halves)
{
    return is_long(halves.first) ? 2 : 1;
}

static bool fetch_half(Cpu *cpu, uint32_t at, bool from_registers, uint32_t *half)
{
    uint64_t word;
    if (from_registers && at / 2 < FIRST_STORAGE)
        word = ibm7030_register(cpu->vm, at / 2);
    else if (!read_word(cpu, at / 2, IND_IF, &word))
        return false;
    *half = half_of(word, at);
    return true;
}

static bool fetch(Cpu *cpu, uint32_t at, bool from_registers, Halves *halves)
{
    *halves = (Halves){0};
    return fetch_half(cpu, at, from_registers, &halves->first) &&
           (!is_long(halves->first) || fetch_half(cpu, at + 1, from_registers, &halves->second));
}

static void execute(Cpu *cpu, Op op, uint32_t half);

/* For an operation of the instruction unit. */
static inline Op charged(Cpu *cpu, Op op)
{
    *cpu->cycles += overlap_index(&cpu->s->lead, ibm7030_operations[op].time);
    return op;
}

static void refuse(Cpu *cpu)
{
    charged(cpu, OP_INVALID);
    turn_on(cpu, IND_OP);
}

static void perform_long(Cpu *cpu, uint32_t first, uint32_t second)
{
    Op op = long_op(second);
    unsigned time = ibm7030_operations[op].time;
    cpu->is_long = !cpu->subject;
    switch (class_of(op)) {
    case CLASS_FIELD:
    case CLASS_CONNECT:
        ibm7030_field(cpu, op, first, second);
        break;
    case CLASS_LINK:
        charged(cpu, op);
        ibm7030_branch(cpu, short_op(second), second, first);
        break;
    case CLASS_BIT:
        ibm7030_branch_on_bit(cpu, first, second);
        break;
    case CLASS_TRANSMIT:
        *cpu->cycles += overlap_none(&cpu->s->lead, time);
        ibm7030_transmit(cpu, op, first, second);
        break;
    case CLASS_IO:
        *cpu->cycles += overlap_none(&cpu->s->lead, time);
        ibm7030_input_output(cpu, op, first, second);
        break;
    default:
        refuse(cpu);
    }
    cpu->is_long = false;
}

__attribute__((always_inline)) static inline void perform(Cpu *cpu, uint32_t first, uint32_t second)
{
    Class class = short_class(first);
    Op op = short_op(first);
    if (class == CLASS_DIRECT)
        ibm7030_direct(cpu, charged(cpu, op), first);
    else if (class == CLASS_IMMEDIATE)
        ibm7030_immediate(cpu, charged(cpu, op), first);
    else if (class == CLASS_NONE)
        perform_long(cpu, first, second);
    else if (op == OP_INVALID)
        refuse(cpu);
    else if (class == CLASS_FLOAT)
        ibm7030_float(cpu, op, first);
    else if (class != CLASS_OTHER)
        ibm7030_branch(cpu, op, first, 0);
    else if (op == OP_EX || op == OP_EXIC)
        execute(cpu, op, first);
    else
        ibm7030_refill(cpu, charged(cpu, op), effective(cpu->s, first, 19, HALF_I) / 64);
}

static void set_subject(Cpu *cpu, bool subject)
{
    cpu->subject = subject;
    ibm7030_review(cpu);
}

/* The first counter of a chain is monitored only as any other operand would be. */
static bool fetch_subject(Cpu *cpu, Op op, uint32_t at, Halves *subject)
{
    uint64_t counter = 0;
    if (op == OP_EXIC &&
        (at / 2 < WORD_X0 ? !turn_on(cpu, IND_AD) : !read_word(cpu, at / 2, IND_DS, &counter)))
        return false;
    set_subject(cpu, true);
    uint32_t place = op == OP_EX ? at : get32(counter, BITS(0, 19));
    if (!fetch(cpu, place, op == OP_EX, subject))
        return false;
    if (op == OP_EXIC)
        write_word(cpu, at / 2, with(counter, BITS(0, 19), place + length_of(*subject)));
    return true;
}

/* RM, "Execution Instructions". */
static void execute(Cpu *cpu, Op op, uint32_t half)
{
    Halves subject = {half, 0};
    uint64_t end = *cpu->cycles + CYCLES_PER_MILLISECOND;
    bool found = true;
    while (found && (op == OP_EX || op == OP_EXIC)) {
        *cpu->cycles += overlap_none(&cpu->s->lead, ibm7030_operations[op].time);
        found = *cpu->cycles > end
                    ? turn_on(cpu, IND_USA)
                    : fetch_subject(cpu, op, effective(cpu->s, subject.first, 19, HALF_I) / 32,
                                    &subject);
        op = op_of(subject.first, subject.second);
    }
    if (found)
        perform(cpu, subject.first, subject.second);
    set_subject(cpu, false);
    if (!cpu->s->enabled)
        interrupt(cpu->vm);
}

/* An inserted instruction's own address is not monitored. */
static bool fetch_next(Cpu *cpu, Halves *halves)
{
    State *s = cpu->s;
    if (!s->inserted) {
        bool found = fetch(cpu, s->ic, false, halves);
        s->ic = (s->ic + length_of(*halves)) & HALF_MASK;
        return found;
    }
    uint8_t enabled = s->enabled;
    s->inserted = s->enabled = false;
    bool found = fetch(cpu, s->insertion, false, halves);
    s->enabled = enabled;
    return found;
}

RARE static void step_with_care(Cpu *cpu)
{
    Halves halves;
    bool inserted = cpu->s->inserted;
    if (fetch_next(cpu, &halves))
        perform(cpu, halves.first, halves.second);
    else
        *cpu->cycles += overlap_none(&cpu->s->lead, ibm7030_operations[OP_INVALID].time);
    if (inserted)
        ibm7030_reset_channel_address(cpu->s);
}

uint64_t ibm7030_interpret(Vm *vm, unsigned processor)
{
    State *s = vm->state;
    uint64_t steps = 0, *cycles = &vm->core.processor[processor].cycles;
    const uint64_t *memory = vm->memory;
    Cpu cpu = {.vm = vm, .s = s, .cycles = cycles};
    leave_host_real(s);
    ibm7030_review(&cpu);
    for (; *cycles < vm->deadline || vm_steps_on(vm, *cycles, s->inserted ? s->insertion : s->ic);
         steps++) {
        uint32_t at = s->ic;
        if (!UNLIKELY(s->inserted) && is_plain(&cpu, at / 2) && is_plain(&cpu, at / 2 + 1)) {
            uint32_t first = half_of(memory[at / 2], at);
            s->ic = at + 1;
            if (is_long(first)) {
                s->ic = at + 2;
                perform_long(&cpu, first, half_of(memory[(at + 1) / 2], at + 1));
            } else {
                perform(&cpu, first, 0);
            }
        } else {
            step_with_care(&cpu);
        }
        if (s->enabled && (s->reports || maskable_indicators(s) & s->mask))
            ibm7030_attend(vm);
    }
    return steps;
}
