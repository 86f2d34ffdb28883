/* The routines, the data and the starting state of a generated program. */
#include "frontend/b5000/generate/generate.h"

#include "devices/unit.h"
#include "frontend/b5000/b5000.h"
#include "frontend/b5000/io/io.h"

#include <string.h>

static Word any_number(Writer *w)
{
    Word bits = random_next(w->random), mantissa = get(bits, MANTISSA);
    switch (below(w, 8)) {
    case 0:
        return bits & (FLAG - 1);
    case 1:
        return (bits & (SIGN | EXPONENT_SIGN)) | placed(EXPONENT, below(w, 14)) | mantissa;
    case 2:
        return (bits & SIGN) | (INTEGER_LIMIT - 1 - below(w, 3));
    case 3:
        return (bits & SIGN) | mantissa >> below(w, 40);
    case 4:
        return placed(CHARACTER_FIELD, bits) | (DATA + below(w, DATA_WORDS));
    default:
        return below(w, 12);
    }
}

Word b5000_any_descriptor(Writer *w)
{
    return DATA_DESCRIPTOR | placed(SIZE, below(w, 2) * (8 + below(w, 12))) |
           below(w, 2) * INTEGER_BIT | (below(w, 8) ? 0 : BIT(20)) | (DATA + below(w, 16));
}

static Word program_descriptor(unsigned routine)
{
    const Word kinds[] = {ARGUMENTS, 0, CHARACTER_MODE | ARGUMENTS};
    return PROGRAM_DESCRIPTOR | placed(F_FIELD, STACK) | start_of(routine) |
           kinds[(routine - 1) / 2];
}

static Word any_word(Writer *w)
{
    Word absent = below(w, 3) ? 0 : PRESENT;
    switch (below(w, 6)) {
    case 0:
    case 1:
        return b5000_any_descriptor(w) ^ absent;
    case 2:
        return program_descriptor(1 + below(w, ROUTINES - 1)) ^ absent;
    case 3:
        return random_next(w->random) & WORD_MASK;
    case 4:
        return DATA_DESCRIPTOR |
               (below(w, 2) ? below(w, PROTECTED_WORDS) : ADDRESS_MASK - below(w, 2));
    default:
        return any_number(w);
    }
}

/* Relative to R, or at times to F or C. */
static unsigned any_address(Writer *w)
{
    return below(w, 4) ? NUMBERS + below(w, PRT_WORDS - NUMBERS)
                       : F_PLUS + 0200 * below(w, 4) + below(w, 3);
}

static void operand(Writer *w)
{
    switch (below(w, 12)) {
    case 0:
    case 1:
        emit(w, OP_LITC, below(w, 2) ? below(w, 8) : below(w, 1024));
        break;
    case 2:
        emit(w, OP_OPDC, COUNTER);
        break;
    case 3:
        emit(w, below(w, 2) ? OP_LITC : OP_OPDC, below(w, 2) * NUMBERS + below(w, 8));
        emit(w, below(w, 4) ? OP_OPDC : OP_DESC, DESCRIPTORS + below(w, 4));
        break;
    case 4:
        emit(w, below(w, 4) ? OP_OPDC : OP_DESC, any_address(w));
        break;
    default:
        emit(w, OP_OPDC, NUMBERS + below(w, 8));
    }
}

static void call(Writer *w, unsigned routine)
{
    bool thunk = (routine - 1) / 2 == 1;
    if (!thunk)
        emit(w, OP_MKS, 0);
    for (unsigned i = 0; i < 3 && !thunk; i++) {
        if (routine > 4 && i) {
            emit(w, OP_LITC, DESCRIPTORS + below(w, 4));
            emit(w, OP_LOD, 0);
        } else if (w->routine < 2 && routine < 3 && !below(w, 6)) {
            call(w, w->routine || below(w, 2) ? 3 : 4); /* inside a parameter list */
        } else {
            emit(w, OP_OPDC, NUMBERS + below(w, 8));
        }
    }
    emit(w, below(w, 6) ? OP_OPDC : OP_DESC, PROGRAMS + routine);
}

static void patch_code(Writer *w)
{
    const unsigned steps[][2] = {
        {OP_LITC, CODE_WORD}, {OP_LOD, 0},          {OP_LOD, 0}, {OP_OPDC, CODE_CHANGE},
        {OP_LQV, 0},          {OP_DESC, CODE_WORD}, {OP_STD, 0}};
    for (unsigned i = 0; i < LENGTH(steps); i++)
        emit(w, steps[i][0], steps[i][1]);
}

/* Any operator of a mode, but for the two that leave character mode. */
static Op any_operator(Writer *w, bool in_stream)
{
    Op wanted[OP_COUNT];
    unsigned count = 0;
    for (Op op = OP_UNDEFINED + 1; op < OP_COUNT; op++) {
        Form form = b5000_ops[op].form;
        if (has_flag(op, IN_STREAM) == in_stream && form != FORM_LITERAL && form != FORM_CALL &&
            op != OP_EXC && op != OP_CMX)
            wanted[count++] = op;
    }
    return wanted[below(w, count)];
}

/* The operators that use or set the dials have codes that end in 45 or more. */
static bool is_among_bit_operators(Op op)
{
    return (b5000_ops[op].code & 077) >= 045;
}

static void operation(Writer *w)
{
    Op op = any_operator(w, false);
    Form form = b5000_ops[op].form;
    bool jumps = form == FORM_FORWARD || form == FORM_BACK || form == FORM_FIELD;
    for (unsigned i = has_flag(op, DOUBLE_LENGTH) ? 4 : 2; i > 0; i--)
        operand(w);
    if (op == OP_COC || op == OP_CDC || op == OP_BRT) {
        emit(w, OP_LITC, op == OP_BRT ? LABEL : DESCRIPTORS + below(w, 4));
        emit(w, OP_LOD, 0);
    }
    if (op == OP_COC || op == OP_CDC || op == OP_SSF)
        emit(w, OP_LITC, below(w, 8));
    else if (form == FORM_ADDRESS && !below(w, 8))
        operand(w);
    else if (form == FORM_ADDRESS)
        emit(w, below(w, 2) ? OP_LITC : OP_DESC, any_address(w));
    else if (jumps && !below(w, 8))
        emit(w, below(w, 2) ? OP_OPDC : OP_DESC, below(w, 2) ? LABEL : NUMBERS);
    else if (jumps)
        emit(w, OP_LITC, below(w, form != FORM_FIELD && branch_counts_words(op) ? 3 : 6));
    if (is_among_bit_operators(op) && below(w, 2))
        emit(w, below(w, 2) ? OP_DIA : OP_DIB, below(w, 64));
    emit(w, op, form == FORM_FIELD ? 4 * below(w, 16) : form >= FORM_DIAL ? below(w, 64) : 0);
    if (op == OP_CMN) {
        emit(w, OP_SEC, below(w, 64));
        emit(w, OP_CMX, 0);
    }
}

/* A system call, a poll, or a search such as the MCP makes of its lists. */
static void use_system(Writer *w)
{
    const Op ops[] = {OP_COM, OP_COM, OP_COM, OP_ITI, OP_ITI, OP_TUS, OP_TIO,
                      OP_RTR, OP_SFI, OP_PRL, OP_PRL, OP_IOR, OP_FBS, OP_LLL};
    Op op = ops[below(w, LENGTH(ops))];
    if (op == OP_FBS || op == OP_LLL) {
        emit(w, OP_LITC, DESCRIPTORS + below(w, 4));
        emit(w, OP_LOD, 0);
    }
    if (op == OP_COM || op == OP_LLL)
        operand(w);
    if (op == OP_COM && !below(w, 4))
        emit(w, OP_XRT, 0);
    if (op == OP_PRL || op == OP_IOR)
        emit(w, below(w, 4) ? OP_LITC : OP_DESC, DESCRIPTORS + below(w, 8));
    emit(w, op, 0);
}

static void word_statement(Writer *w)
{
    unsigned choice = below(w, 20), callee = 1 + below(w, ROUTINES - 1);
    if (choice == 0)
        patch_code(w);
    else if (choice > 16 && w->habits.calls_system)
        use_system(w);
    else if (choice < 9 && callee > w->routine)
        call(w, callee);
    else
        operation(w);
    if (below(w, 4)) {
        emit(w, OP_LITC, RESULTS + below(w, 4));
        emit(w, OP_STD, 0);
    }
}

static void stream_statement(Writer *w)
{
    Op op = any_operator(w, true);
    Form form = b5000_ops[op].form;
    bool small = form == FORM_CELL || form >= FORM_JUMP || (form == FORM_COUNT && below(w, 4));
    unsigned n = form == FORM_PLAIN ? 0 : below(w, !small ? 64 : form == FORM_COUNT ? 11 : 4);
    bool in_loop = op == OP_BNS || op == OP_ENS || op == OP_JNS || op == OP_JNC;
    if (in_loop && !below(w, 3)) { /* two beginnings share an end */
        emit(w, OP_BIT, 0);
        emit(w, OP_JFC, 2);
        emit(w, OP_BNS, 2);
        emit(w, OP_JFW, 1);
    }
    if (in_loop)
        emit(w, OP_BNS, below(w, 4));
    else if (form == FORM_COUNT && !below(w, 8))
        emit(w, OP_CRF, 3);
    if (op == OP_BNS || op == OP_ENS)
        stream_statement(w);
    else
        emit(w, op, in_loop ? 1 : form == FORM_STRING ? n % 8 : n);
    for (unsigned i = 0; form == FORM_STRING && i < n % 8; i += 2)
        emit(w, OP_LITC, below(w, 1024));
    if (in_loop)
        emit(w, OP_ENS, 0);
}

unsigned b5000_write_routine(Writer *w, unsigned routine, uint32_t start)
{
    uint32_t end = (start + ROUTINE_WORDS) << 2;
    bool is_overlaid = w->habits.overlays && routine == OVERLAID_ROUTINE;
    w->routine = routine;
    w->pc = start << 2;
    if (routine > 4) {
        emit(w, OP_RSA, 1);
        emit(w, OP_RDA, 2);
    }
    for (unsigned i = routine > 4 ? 1 + below(w, 4) : is_overlaid + below(w, 2); i > 0; i--)
        (routine > 4 ? stream_statement : word_statement)(w);
    if (routine <= 4)
        operand(w);
    unsigned used = (w->pc >> 2) + 1 - start;
    while (w->pc < end)
        emit(w, routine > 4 ? OP_EXC : routine > 2 ? OP_RTS : routine == 1 ? OP_RTN : OP_XIT, 0);
    return used;
}

/* Each pass counts itself and cuts the stack back, so statements need not balance it. */
static void write_main_loop(Writer *w)
{
    const unsigned steps[][2] = {{OP_OPDC, COUNTER}, {OP_LITC, 1}, {OP_ADD, 0},
                                 {OP_LITC, COUNTER}, {OP_STD, 0},  {OP_OPDC, STACK_TOP},
                                 {OP_LITC, 3},       {OP_SSF, 0}};
    w->routine = 0;
    w->pc = CODE << 2;
    for (unsigned i = below(w, 16) ? LENGTH(steps) : 5, j = 0; j < i; j++)
        emit(w, steps[j][0], steps[j][1]);
    if (w->habits.overlays) {
        emit(w, OP_MKS, 0);
        emit(w, OP_OPDC, OVERLAY_PROGRAM);
        call(w, OVERLAID_ROUTINE);
    }
    for (unsigned i = w->habits.overlays ? below(w, 2) : 1 + below(w, 3); i > 0; i--)
        word_statement(w);
    if (w->habits.calls_system)
        use_system(w);
    w->vm->memory[PRT + CODE_WORD] = DATA_DESCRIPTOR | ((w->pc >> 2) - 1);
    for (unsigned i = 0; i < 6; i++) {
        emit(w, OP_LITC, w->pc + 2 - (CODE << 2));
        emit(w, OP_BBW, 0);
    }
}

static void write_tables(Writer *w)
{
    Word *memory = w->vm->memory, *prt = memory + PRT;
    for (unsigned i = 0; i < DATA_WORDS; i++)
        memory[DATA + i] = below(w, 8) ? any_number(w) : random_next(w->random) & WORD_MASK;
    if (w->habits.calls_system) /* A search for a flag ends here at the latest. */
        memory[DATA + DATA_WORDS] = b5000_any_descriptor(w);
    for (unsigned routine = 1; routine < ROUTINES; routine++)
        prt[PROGRAMS + routine] = below(w, 12) ? program_descriptor(routine) : any_word(w);
    for (unsigned i = NUMBERS; i < PRT_WORDS; i++)
        prt[i] = !below(w, 12)                     ? any_word(w)
                 : i >= DESCRIPTORS && i < RESULTS ? b5000_any_descriptor(w)
                                                   : any_number(w);
    for (unsigned i = 0; i < 4; i++)
        memory[STACK - 2 - i] = below(w, 4) ? any_number(w) : any_word(w);
    prt[COUNTER] = below(w, 4) ? 0 : INTEGER_LIMIT - 1000 - below(w, 4000);
    prt[STACK_TOP] = below(w, 12)  ? STACK + 2
                     : below(w, 2) ? PRT - below(w, 8)
                                   : ADDRESS_MASK - below(w, 8);
    prt[CODE_CHANGE] = (FLAG - 1) ^ UINT64_C(1) << below(w, 47);
    prt[LABEL] = (DATA_DESCRIPTOR | placed(F_FIELD, STACK) | CODE) ^ (below(w, 8) ? 0 : PRESENT);
}

static void mount_media(Writer *w)
{
    static const char deck[] = "A CARD THAT LANDS ON THE DATA\n0123456789\n";
    Error error;
    unit_attach_bytes(w->vm, UNIT_CRA, deck, sizeof deck - 1, &error);
    for (unsigned unit = UNIT_DKA; unit < w->vm->machine->unit_count; unit++)
        unit_attach_bytes(w->vm, unit, "", 0, &error);
}

void b5000_generate(Vm *vm, Random *random)
{
    Writer writer = {.vm = vm, .random = random, .habits = habits_of(random)}, *w = &writer;
    State *state = vm->state;
    bool second = !below(w, w->habits.calls_system ? 4 : 12);
    Cpu *cpu = &state->cpu[second];
    write_tables(w);
    write_main_loop(w);
    for (unsigned routine = 1; routine < ROUTINES; routine++)
        b5000_write_routine(w, routine, start_of(routine));
    if (w->habits.overlays)
        b5000_write_overlays(w);
    b5000_write_control_program(w, second);
    mount_media(w);
    state->processors = second ? 2 : 1;
    state->channels = (1 + below(w, CHANNELS)) & 7;
    state->cpu[0] = (Cpu){.pc = ((HANDLER + 2) << 2) + 1, .s = CONTROL_STACK};
    *cpu = (Cpu){.pc = CODE << 2,
                 .s = STACK + 2,
                 .f = STACK,
                 .r = PRT >> 6,
                 .ncsf = second || below(w, 4),
                 .salf = below(w, 2)};
    if (!cpu->ncsf && below(w, 2)) { /* the same code, as another program */
        memcpy(&vm->memory[OTHER_PRT], &vm->memory[PRT], ALL_PRT_WORDS * sizeof(Word));
        cpu->r++;
    }
    vm->core.processor[1].running = second;
    vm->memory[STACK - 1] = vm->memory[PRT + PRT_MARK] = mark_word(cpu);
    vm->memory[STACK] = CONTROL_WORD | placed(F_FIELD, STACK - 1) | CODE;
    if (w->habits.calls_system)
        b5000_write_system(w, cpu, second);
    if (!below(w, 16))
        b5000_raise(state, KEYBOARD_REQUEST);
    vm_schedule(vm, EVENT_TIMER, 1 + below(w, 40000));
    if (!below(w, 3))
        b5000_vary_units(w);
}
