/* The data and the starting state of a generated program. */
#include "frontend/b7700/generate/generate.h"

#include "frontend/b7700/io/queue.h"

#define DESCRIPTOR (TAGGED(TAG_DESCRIPTOR) | PRESENT)
#define MARK       (TAGGED(TAG_CONTROL) | ENTERED)

/* Short mantissas give ties, and full ones carries. */
static Word any_mantissa(Writer *w)
{
    Word bits = get(random_next(w->random), MANTISSA);
    unsigned choice = below(w, 8);
    return choice == 0   ? INTEGER_LIMIT - 1 - below(w, 3)
           : choice == 1 ? bits >> below(w, 40)
           : choice == 2 ? bits & ~ones(below(w, 39))
                         : bits;
}

static Word any_real(Writer *w)
{
    Word signs = random_next(w->random) & (SIGN | EXPONENT_SIGN);
    return any_mantissa(w) |
           (below(w, 4) ? signs | EXPONENT_SIGN | placed(EXPONENT, 10 + below(w, 5))
                        : signs | placed(EXPONENT, below(w, 2) ? below(w, 15) : below(w, 64)));
}

static Word any_number(Writer *w)
{
    unsigned choice = below(w, 8);
    return choice < 3   ? any_real(w)
           : choice < 5 ? below(w, 2) * SIGN | any_mantissa(w)
                        : below(w, 12);
}

Word b7700_any_descriptor(Writer *w, unsigned size)
{
    Word word = TAGGED(TAG_DESCRIPTOR) | placed(SIZE, size) | (below(w, 24) ? PRESENT : 0) |
                (below(w, 24) ? 0 : READ_ONLY) | below(w, 2) * COPY |
                (DATA + below(w, DATA_WORDS - 24));
    if (!below(w, 12))
        return with(word, ADDRESS, ROWS) | SEGMENTED | placed(EXTENT, 300);
    if (below(w, size > SIZE_DOUBLE ? 2 : 6))
        return word | placed(EXTENT, 6 + below(w, 10));
    return word | INDEXED | placed(EXTENT, below(w, 4)) |
           (size > SIZE_DOUBLE ? placed(CHARACTER, below(w, 6)) : 0);
}

/* One that is not stuffed may still have a stack and a displacement, which must be ignored. */
static Word any_reference(Writer *w)
{
    unsigned cell = below(w, 2) ? NUMBERS + below(w, DOUBLES - NUMBERS) : below(w, CELLS);
    if (below(w, 3) == 0)
        return TAGGED(TAG_REFERENCE) | global(cell);
    return TAGGED(TAG_REFERENCE) | (below(w, 12) ? STUFFED : 0) |
           placed(STACK, below(w, 8) ? 1 + below(w, 2) : below(w, 5)) |
           placed(DISPLACEMENT, GLOBALS) | cell;
}

static Word any_word(Writer *w)
{
    switch (below(w, 6)) {
    case 0:
        return b7700_any_descriptor(w, below(w, 6));
    case 1:
        return any_reference(w);
    case 2:
        return pcw_of(w, start_of(1 + below(w, ROUTINES - 1)), 3) |
               (below(w, 4) ? 0 : CONTROL_STATE);
    case 3:
        return random_next(w->random) >> 13;
    case 4:
        return with(b7700_any_descriptor(w, 0), ADDRESS, (1u << PAGE_SHIFT) - below(w, 80));
    default:
        return any_number(w);
    }
}

static Word any_cell(Writer *w, unsigned cell, unsigned character_size)
{
    if (cell >= DOUBLES && cell < DESCRIPTORS)
        return TAGGED(TAG_DOUBLE) |
               ((cell - DOUBLES) % 2 && below(w, 8) ? any_mantissa(w) * !!below(w, 3)
                                                    : any_real(w));
    return cell >= RESULTS         ? any_number(w)
           : cell >= PROGRAMS      ? pcw_of(w, start_of(cell - PROGRAMS), 3)
           : cell >= REFERENCES    ? any_reference(w)
           : cell >= POINTERS      ? b7700_any_descriptor(w, character_size)
           : cell >= DESCRIPTORS   ? b7700_any_descriptor(w, below(w, 4) / 3)
           : cell >= SMALL_NUMBERS ? below(w, 8)
                                   : any_number(w);
}

static uint32_t base_of(unsigned stack)
{
    return STACKS + (stack - 1) * STACK_WORDS;
}

/* A frame of level 1, then the globals, and then the main routine's frame. */
static void write_stack(Writer *w, unsigned number)
{
    Word *cells = &w->memory[base_of(number) + GLOBALS], own = placed(STACK, number);
    unsigned character_size = below(w, 4) ? SIZE_EBCDIC : below(w, 6);
    w->memory[VECTOR + number] = DESCRIPTOR | placed(EXTENT, STACK_WORDS - 0x100) | base_of(number);
    cells[-3] = TAGGED(TAG_CONTROL) | placed(DISPLACEMENT, GLOBALS + CELLS + 1) | w->state |
                placed(LEVEL, 3) | placed(DF, 1);
    cells[-2] = MARK | placed(LEVEL, 1);
    cells[-1] = cells[1] = TAGGED(TAG_CONTROL) | placed(LEVEL, 1) | CODE_SEGMENT;
    cells[0] = MARK | own | placed(DISPLACEMENT, 1) | placed(LEVEL, 2) | 2;
    for (unsigned i = NUMBERS; i < CELLS; i++)
        cells[i] = any_cell(w, i, character_size);
    cells[COUNTER] = below(w, 4) ? 0 : INTEGER_LIMIT - 1000 - below(w, 4000);
    cells[STEP] =
        TAGGED(TAG_STEP) | placed(INCREMENT, 1 + below(w, 9)) | placed(FINAL, below(w, 0x10000));
    cells[ROW_TABLE] = DESCRIPTOR | placed(EXTENT, 3) | ROWS;
    cells[EDIT_TABLE] = DESCRIPTOR | placed(EXTENT, 4) | EDITS;
    cells[OWN_SEGMENT] = TAGGED(TAG_CONTROL) | (below(w, 8) ? PRESENT : 0) | CODE;
    if (w->habits.overlays)
        cells[PROGRAMS] = with(cells[PROGRAMS], SEGMENT, OVERLAY_SEGMENT);
    else if (!below(w, 8))
        cells[PROGRAMS] = with(cells[PROGRAMS], SEGMENT, BIT(13) | (GLOBALS - 1 + OWN_SEGMENT));
    cells[CELLS] = MARK | own | placed(DISPLACEMENT, GLOBALS) | placed(LEVEL, 3) | CELLS;
    cells[CELLS + 1] = w->memory[BASE + RESTART_RCW];
    for (unsigned i = below(w, 3); i > 0; i--)
        cells[NUMBERS + below(w, CELLS - NUMBERS + 1)] = any_word(w);
}

static bool continues_edit(Op op)
{
    return is_edit_operator(op) && op != OP_ENDE;
}

static void write_edit_table(Writer *w)
{
    w->pc = EDITS << 3;
    for (unsigned i = 0; i < 4; i++) {
        const OpInfo *info = &b7700_ops[i < 3 ? any_op(w, continues_edit) : OP_ENDE];
        b7700_write_syllable(w, info->code);
        for (unsigned j = operand_syllables(info->form) + (has_table_count(info->form)); j > 0; j--)
            b7700_write_syllable(w, below(w, 8));
    }
}

/* Some of the data is runs of one character, for scans to pass. */
static void write_data(Writer *w)
{
    Word *memory = w->memory, run = 0x404040404040 * below(w, 4);
    unsigned runs = below(w, 3);
    for (unsigned i = 0; i < DATA_WORDS; i++)
        memory[DATA + i] = below(w, 2) < runs && below(w, 8) ? run
                           : below(w, 96)                    ? any_number(w)
                                                             : any_word(w);
    for (unsigned i = 0; i < 6; i++)
        memory[DATA + DATA_WORDS + i] = TAGGED(TAG_CONTROL);
    for (unsigned i = 0; i < 3; i++)
        memory[ROWS + i] = b7700_any_descriptor(w, 0);
    memory[BASE + STACK_VECTOR] =
        (below(w, 16) ? DESCRIPTOR : TAGGED(TAG_DESCRIPTOR)) | placed(EXTENT, 4) | VECTOR;
    memory[BASE + CODE_SEGMENT] = TAGGED(TAG_CONTROL) | (below(w, 32) ? PRESENT : 0) | CODE;
    memory[BASE + CODE_ARRAY] = DESCRIPTOR | placed(EXTENT, ROUTINES * ROUTINE_WORDS) | CODE;
    write_edit_table(w);
    write_stack(w, 1);
    write_stack(w, 2);
}

/* A line is printed, and its end interrupts; or else the IOM is given nonsense. */
static void start_transfer(Writer *w, Vm *vm)
{
    Word *memory = w->memory;
    memory[0] = below(w, 4) ? LOCKED | placed(HOME_CODE, SYNCHRONOUS_IO) |
                                  placed(CHANNEL, 12 + below(w, 3)) | IOCB
                            : 0;
    memory[IOCB + IOCB_BUFFER] = placed(BUFFER_WORDS, 2) | DATA;
    memory[IOCB + IOCB_IOCW] = IOCW_EIGHT;
    memory[IOCB + IOCB_CDL] = placed(CDL_OPERATION, below(w, 2) ? 0x34 : 0x99);
    vm_schedule(vm, EVENT_HOME, 1 + below(w, 20000));
}

/* The words left above the main routine's frame: plenty, about as many as make a frame roomy (see
 * has_room()), or too few. */
static uint32_t any_room(Writer *w)
{
    unsigned choice = below(w, 32);
    return choice == 0 ? below(w, 24) : choice < 6 ? 244 + below(w, 32) : 0x200;
}

/* It starts in the main routine. Now and then a register is amiss: validation lends such values to
 * other programs, whose guards then fail. */
static Cpu processor(Writer *w, unsigned stack)
{
    uint32_t base = base_of(stack), frame = base + GLOBALS + CELLS;
    return (Cpu){.pc = start_of(MAIN),
                 .pbr = CODE,
                 .s = below(w, 32) ? frame + 1 : frame - 2,
                 .f = frame,
                 .bosr = below(w, 32) ? base : frame - 1,
                 .losr = frame + (any_room(w)),
                 .snr = stack,
                 .ll = 3,
                 .status =
                     w->state | CODE_SEGMENT | (below(w, 4) ? 0 : random_next(w->random) & FLAGS),
                 .faults = below(w, 8) ? 0 : BIT(CHANNEL_0 + 1 + below(w, 2)),
                 .mask = below(w, 8) ? SPECIALS | EXTERNALS : 0,
                 .d = {BASE, base + 1,
                       (below(w, 16) ? base : base_of(stack == 1 ? 2 : 1)) + GLOBALS, frame}};
}

/* Each has the stack of its own number. */
static void add_processors(Writer *w, Vm *vm, unsigned count)
{
    State *state = vm->state;
    for (unsigned cpu = state->processors; cpu < count; cpu++) {
        write_stack(w, cpu + 1);
        state->cpu[cpu] = processor(w, cpu + 1);
        vm->memory[base_of(cpu + 1)] = cpu + 1;
        vm_set_running(vm, cpu, true);
    }
    state->processors = count;
    vm->memory[BASE + STACK_VECTOR] = with(vm->memory[BASE + STACK_VECTOR], EXTENT, count + 1);
    vm_schedule(vm, timer_event(count - 1), 1 + below(w, 40000));
    b7700_find_limits(state);
}

void b7700_generate(Vm *vm, Random *random)
{
    Writer writer = {.memory = vm->memory, .random = random, .habits = habits_of(random)};
    Writer *w = &writer;
    w->state = below(w, 6) ? 0 : CONTROL_STATE;
    State *state = vm->state;
    b7700_write_code(w);
    write_data(w);
    state->memory_words = 1 << PAGE_SHIFT;
    state->processors = below(w, w->habits.overlays || w->habits.calls_system ? 6 : 32) ? 1 : 2;
    for (unsigned cpu = 0; cpu < state->processors; cpu++) {
        state->cpu[cpu] = processor(w, 2 - cpu);
        vm->memory[base_of(2 - cpu)] = cpu + 1;
        vm_set_running(vm, cpu, true);
    }
    if (!below(w, 64))
        vm->memory[base_of(2) + GLOBALS + PROGRAMS] ^= CONTROL_STATE;
    if (!below(w, 128))
        state->cpu[0].faults |= BIT(PROCESSOR_INTERNAL);
    if (!below(w, 16)) {
        state->fail_address =
            below(w, 2) ? DATA + below(w, 32) : base_of(2) + GLOBALS + NUMBERS + below(w, 8);
        state->fail_kind = 1 + below(w, 3);
    }
    b7700_find_limits(state);
    start_transfer(w, vm);
    vm_schedule(vm, EVENT_TIMER, 1 + below(w, 40000));
    if (state->processors == BASIC_PROCESSORS && below(w, 2))
        add_processors(w, vm, BASIC_PROCESSORS + 1 + below(w, PROCESSORS - BASIC_PROCESSORS));
    state->switches.presence_chart = below(w, 2);
    if (!below(w, 3))
        b7700_start_queues(w, vm);
}
