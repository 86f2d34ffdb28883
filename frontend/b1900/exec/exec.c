/* The interpreter's loop, and the common micros. */
#include "frontend/b1900/exec/fields.h"
#include "frontend/b1900/io/panel.h"

#include "runtime/observer.h"

HOT uint32_t fetch(Cpu *cpu)
{
    uint32_t a = cpu->a;
    const uint64_t *cache = cpu->memory + base_of(cpu->processor);
    if (UNLIKELY(cache[tag_place(a)] != (tag_of(a) | cpu->bypass))) {
        cpu_store(cpu);
        uint32_t micro = b1900_fetch(cpu->vm);
        cpu_load(cpu);
        return micro;
    }
    cpu->a = (a + 1) & A_MASK;
    return (uint32_t)cache[micro_place(a)];
}

/* A read must wait for the second clock of a write just before it. */
HOT void await_pad(Cpu *cpu, Op op)
{
    if (cpu->clock - clocks_of(op) == cpu->pad_clock)
        cpu->clock += PAD_WAIT_CLOCKS;
}

HOT void move_pad(Cpu *cpu, uint32_t micro)
{
    uint32_t *word = &cpu->s->pad[get(micro, F_PAD_WORD)];
    if (get(micro, F_FROM_PAD)) {
        await_pad(cpu, OP_PAD);
        write_register(cpu, get32(micro, F_REGISTER), *word);
    } else {
        *word = read_register(cpu, get32(micro, F_REGISTER), micro);
        cpu->pad_clock = cpu->clock;
    }
}

HOT void manipulate(Cpu *cpu, uint32_t micro)
{
    uint32_t k = get32(micro, F_NIBBLE), variant = get32(micro, F_VARIANT);
    uint32_t old = read_register(cpu, nibble_register(micro), micro);
    uint32_t value = variant >= MANIPULATE_DEC   ? old - k
                     : variant >= MANIPULATE_INC ? old + k
                     : variant == MANIPULATE_XOR ? old ^ k
                     : variant == MANIPULATE_OR  ? old | k
                     : variant == MANIPULATE_AND ? old & k
                                                 : k;
    branch_if(cpu, value > 15 && (variant == MANIPULATE_INC_TEST || variant == MANIPULATE_DEC_TEST),
              1);
    write_register(cpu, nibble_register(micro), value % 16);
}

HOT void test_bit(Cpu *cpu, uint32_t micro, uint32_t wanted)
{
    uint32_t value = read_register(cpu, nibble_register(micro), micro);
    branch_if(cpu, (value >> get(micro, F_BIT) & 1) == wanted, test_distance(micro));
}

HOT void skip_when(Cpu *cpu, uint32_t micro)
{
    uint32_t k = get32(micro, F_NIBBLE), test = get32(micro, F_VARIANT) % SKIP_FALSE;
    uint32_t value = read_register(cpu, nibble_register(micro), micro);
    bool holds = test == SKIP_ANY     ? (value & k) != 0
                 : test == SKIP_EQUAL ? value == k
                                      : !(k & ~value);
    branch_if(cpu, holds != (get(micro, F_VARIANT) >= SKIP_FALSE), 1);
    if (holds && test == SKIP_ALL_CLEAR)
        write_register(cpu, nibble_register(micro), value & ~k);
}

HOT uint64_t shifted(uint64_t value, uint32_t width, uint32_t by, bool rotate, bool right)
{
    if (!rotate)
        return (right ? value >> by : value << by) & ones(width);
    by = right ? width - by % width : by % width;
    return (value << by | value >> (width - by)) & ones(width);
}

/* 4D and 5D move a bit a clock. A count of 0 stands for one unit. */
HOT uint64_t shift_serially(Cpu *cpu, uint32_t micro, uint64_t value, uint32_t width, uint32_t by)
{
    by = by ? by : is_decimal(cpu->s) ? 4 : 1;
    cpu->clock += by;
    return shifted(value, width, by, get(micro, F_ROTATE), get(micro, F_RIGHT));
}

HOT void clear(State *s, uint32_t micro)
{
    for (unsigned i = X; i <= L; i++)
        if (micro & (uint32_t)CLEAR_X << i)
            s->general[i] = 0;
    if (micro & CLEAR_FA)
        s->fa = 0;
    if (micro & CLEAR_FL)
        set_field(&s->fb, FB_FL, 0);
    if (micro & CLEAR_FU)
        set_field(&s->fb, FB_FU, 0);
    if (micro & CLEAR_CP)
        s->mode = s->carry = 0;
}

HOT void exchange(Cpu *cpu, uint32_t micro)
{
    State *s = cpu->s;
    uint32_t from = get32(micro, F_HIGH_NIBBLE), to = get32(micro, F_NIBBLE);
    uint32_t fa = s->fa, fb = s->fb;
    await_pad(cpu, OP_EXCHANGE);
    s->fa = s->pad[from];
    s->fb = s->pad[PAD_B + from];
    s->pad[to] = fa;
    s->pad[PAD_B + to] = fb;
    cpu->pad_clock = cpu->clock;
}

/* False if it is one of the rare micros. */
HOT bool execute(Cpu *cpu, Op op, uint32_t micro)
{
    State *s = cpu->s;
    uint32_t *general = s->general, nibble = get32(micro, F_NIBBLE), value;
    uint64_t pair;
    switch (op) {
    case OP_MOVE:
        write_register(cpu, move_sink(micro), read_register(cpu, get32(micro, F_REGISTER), micro));
        return true;
    case OP_PAD:
        move_pad(cpu, micro);
        return true;
    case OP_MANIPULATE:
        manipulate(cpu, micro);
        return true;
    case OP_IF_CLEAR:
    case OP_IF_SET:
        test_bit(cpu, micro, op == OP_IF_SET);
        return true;
    case OP_SKIP:
        skip_when(cpu, micro);
        return true;
    case OP_MEMORY:
        read_or_write(cpu, micro);
        return true;
    case OP_LITERAL:
        write_register(cpu, literal_sink(micro), get32(micro, F_BYTE));
        return true;
    case OP_LONG:
        value = get32(micro, F_BYTE) << WORD_BITS | fetch(cpu);
        if (!cpu->vm->core.stopped)
            write_register(cpu, literal_sink(micro), value);
        return true;
    case OP_SHIFT_T:
        value =
            (uint32_t)shifted(general[T], WIDTH, count_of(s, micro), get(micro, F_ROTATE_T), false);
        write_register(cpu, get32(micro, F_REGISTER), value);
        return true;
    case OP_EXTRACT:
        value = (uint32_t)shifted(general[T], WIDTH, get32(micro, F_POSITION), true, false);
        general[get(micro, F_EXTRACTED)] = value & low_mask(get32(micro, F_COUNT));
        return true;
    case OP_CALL:
    case OP_CALL_BACK:
        push(cpu, cpu->a * WORD_BITS);
        __attribute__((fallthrough));
    case OP_BRANCH:
    case OP_BRANCH_BACK:
        cpu->a = (cpu->a + branch_distance(micro)) & A_MASK;
        return true;
    case OP_SWAP:
        access_memory(cpu, ACCESS_SWAP, micro, count_of(s, micro));
        return true;
    case OP_CLEAR:
        clear(s, micro);
        return true;
    case OP_SHIFT:
        general += get(micro, F_USE_Y);
        *general = (uint32_t)shift_serially(cpu, micro, *general, WIDTH, get32(micro, F_COUNT));
        return true;
    case OP_SHIFT_XY:
        pair = (uint64_t)general[X] << WIDTH | general[Y];
        pair = shift_serially(cpu, micro, pair, 2 * WIDTH, get32(micro, F_LONG_COUNT));
        general[X] = (uint32_t)(pair >> WIDTH);
        general[Y] = pair & ALL;
        return true;
    case OP_COUNT:
        count(s, get32(micro, F_COUNTED), count_of(s, micro));
        return true;
    case OP_EXCHANGE:
        exchange(cpu, micro);
        return true;
    case OP_RELATE:
        if (get(micro, F_COUNTED))
            return false;
        await_pad(cpu, op);
        s->fa = (s->fa + (get(micro, F_MINUS) ? -s->pad[nibble] : s->pad[nibble])) & ALL;
        return true;
    case OP_BIAS:
        if (get(micro, F_BIAS) == BIAS_UNDEFINED)
            return false;
        bias(cpu, micro);
        return true;
    case OP_STORE_F:
        s->pad[nibble] = s->fa;
        s->pad[PAD_B + nibble] = s->fb;
        cpu->pad_clock = cpu->clock;
        return true;
    case OP_LOAD_F:
        await_pad(cpu, op);
        s->fa = s->pad[nibble];
        s->fb = s->pad[PAD_B + nibble];
        return true;
    case OP_CARRY:
        if (!nibble || nibble & (nibble - 1))
            return false;
        s->carry = nibble == CARRY_SUM          ? box_cyl(s)
                   : nibble == CARRY_DIFFERENCE ? box_cyd(s)
                                                : nibble == CARRY_ONE;
        return true;
    case OP_BIND:
        jump(cpu, general[L] + general[T]);
        return true;
    case OP_NOP:
        if (!s->mtr)
            vm_note_zero_word(cpu->vm, 0, (cpu->a - 1) & A_MASK, MEMORY + ((cpu->a - 1) & A_MASK));
        return true;
    case OP_MONITOR:
        return true;
    default:
        return false;
    }
}

/* A micro that cannot be fetched or done is no step, and A is left at it. */
HOT uint64_t interpret(Vm *vm, unsigned processor)
{
    State *s = processor_of(vm, processor);
    Cpu cpu = {
        .vm = vm, .s = s, .memory = vm->memory, .processor = processor, .pending = s->pending};
    uint64_t steps = 0;
    uint32_t from = s->a, motion = s->motion;
    bool from_tape = s->mtr;
    cpu_load(&cpu);
    cpu.pad_clock = cpu.clock - !s->pad_busy;
    while (cpu.clock < vm->deadline || vm_steps_on(vm, cpu.clock, cpu.a)) {
        from = cpu.a;
        uint32_t micro = fetch(&cpu) | cpu.pending;
        if (UNLIKELY(vm->core.stopped))
            break;
        Op op = op_of(micro);
        cpu.pending = 0;
        cpu.clock += clocks_of(op);
        if (!execute(&cpu, op, micro)) {
            cpu_store(&cpu);
            b1900_execute_rare(vm, micro);
            cpu_load(&cpu);
        }
        steps += vm->core.stopped != STOP_FAULT;
    }
    if (vm->core.stopped == STOP_FAULT)
        cpu.a = from;
    cpu_store(&cpu);
    s->pending = cpu.pending;
    s->pad_busy = cpu.pad_clock == cpu.clock;
    if (from_tape && steps)
        b1900_end_tape_micro(vm, motion);
    return steps;
}

/* Each processor has its own copy of the loop, in which the place of its cache is a constant. */
uint64_t b1900_interpret(Vm *vm, unsigned processor)
{
    bool watched = is_watched(master_of(vm), processor) && !master_of(vm)->mtr;
    if (watched && vm->deadline > vm->core.processor[processor].cycles)
        vm->stops_deadline = vm->deadline = vm->core.processor[processor].cycles + 1;
    select_processor(vm, processor);
    uint64_t steps = processor == MASTER ? interpret(vm, MASTER) : interpret(vm, SLAVE);
    if (watched && steps && !vm->core.stopped)
        b1900_watch(vm);
    select_processor(vm, MASTER);
    return steps;
}
