/* Generated programs for validation: random syllables among well-formed tables and frames, so that
 * most do something and a fair share fault. A handler in control state resumes after every
 * interrupt. */
#include "frontend/b5000/b5000.h"
#include "frontend/b5000/exec.h"
#include "runtime/random.h"

enum {
    HANDLER = 0200,
    STACK = 01400,
    PRT = 02000,
    PRT_WORDS = 48,
    CODE = 04000,
    ROUTINE_WORDS = 12,
    ROUTINES = 8, /* the last three are in character mode */
    STREAM_ROUTINES = 3,
    DATA = 06000,
    DATA_WORDS = 160
};

typedef struct {
    Vm *vm;
    Random *random;
    uint32_t pc;
} Writer;

static unsigned below(Writer *w, unsigned bound)
{
    return (unsigned)random_below(w->random, bound);
}

static void emit(Writer *w, Op op, unsigned n)
{
    Word *word = &w->vm->memory[w->pc >> 2];
    *word =
        with(*word, syllable_field(w->pc++ & 3), b5000_ops[op].code | n << (op <= OP_DESC ? 2 : 6));
}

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

static Word any_word(Writer *w)
{
    Word absent = below(w, 12) ? 0 : PRESENT;
    unsigned routine = 1 + below(w, ROUTINES - 1);
    switch (below(w, 8)) {
    case 0:
    case 1:
        return (DATA_DESCRIPTOR | placed(SIZE, below(w, 2) * below(w, 20)) |
                below(w, 2) * INTEGER_BIT | (DATA + below(w, DATA_WORDS))) ^
               absent;
    case 2:
        return (PROGRAM_DESCRIPTOR | placed(F_FIELD, STACK) | (CODE + routine * ROUTINE_WORDS) |
                (routine >= ROUTINES - STREAM_ROUTINES ? CHARACTER_MODE | ARGUMENTS
                                                       : routine % 2 * ARGUMENTS)) ^
               absent;
    default:
        return any_number(w);
    }
}

static unsigned any_address(Writer *w)
{
    return below(w, 4) ? 012 + below(w, PRT_WORDS - 012) : 01000 + 0200 * below(w, 4) + below(w, 4);
}

static void word_statement(Writer *w)
{
    Op op = OP_ADD + below(w, OP_FCE - OP_ADD + 1);
    Form form = b5000_ops[op].form;
    unsigned choice = below(w, 10);
    if (choice < 4) {
        emit(w, choice ? OP_OPDC : OP_DESC, any_address(w));
    } else if (choice == 4) {
        emit(w, OP_LITC, below(w, 10));
    } else if (choice == 5) {
        emit(w, OP_MKS, 0);
        for (unsigned i = below(w, 3); i > 0; i--)
            emit(w, OP_DESC, any_address(w));
        emit(w, OP_OPDC, any_address(w));
    } else if (op == OP_IFT || op == OP_SFT || ((op == OP_IP1 || op == OP_SSF) && below(w, 4))) {
        emit(w, OP_NOP, 0);
    } else {
        if (form == FORM_ADDRESS)
            emit(w, below(w, 2) ? OP_LITC : OP_DESC, any_address(w));
        else if (form == FORM_FORWARD || form == FORM_BACK || form == FORM_FIELD)
            emit(w, OP_LITC, below(w, form != FORM_FIELD && branch_counts_words(op) ? 3 : 12));
        emit(w, op, form == FORM_FIELD ? 4 * below(w, 16) : form >= FORM_DIAL ? below(w, 64) : 0);
    }
}

static void stream_statement(Writer *w)
{
    Op op = OP_BSD + below(w, OP_TRS - OP_BSD + 1);
    Form form = b5000_ops[op].form;
    bool small = form == FORM_CELL || form >= FORM_JUMP || (form == FORM_COUNT && below(w, 4));
    emit(w, op, form == FORM_PLAIN ? 0 : below(w, !small ? 64 : form == FORM_COUNT ? 11 : 4));
}

static void write_routine(Writer *w, unsigned routine)
{
    bool stream = routine >= ROUTINES - STREAM_ROUTINES;
    uint32_t start = (CODE + routine * ROUTINE_WORDS) << 2, end = start + 4 * ROUTINE_WORDS;
    w->pc = start;
    if (stream) {
        emit(w, OP_RSA, 1);
        emit(w, OP_RDA, 2);
    }
    while (w->pc + 6 < end)
        (stream ? stream_statement : word_statement)(w);
    while (!routine && w->pc + 2 < end)
        emit(w, OP_NOP, 0);
    if (!routine) {
        emit(w, OP_LITC, end - start);
        emit(w, OP_BBW, 0);
    }
    while (w->pc < end)
        emit(w, stream ? OP_EXC : routine % 2 ? OP_RTN : OP_XIT, 0);
}

static void write_handler(Writer *w)
{
    for (uint32_t cell = TIMER; cell <= DIVIDE_BY_ZERO; cell++) {
        w->pc = cell << 2;
        emit(w, OP_LITC, (HANDLER << 2) - (w->pc + 2));
        emit(w, OP_BFW, 0);
    }
    w->pc = HANDLER << 2;
    emit(w, OP_ITI, 0);
    emit(w, OP_LITC, HANDLER + 2);
    emit(w, OP_LOD, 0);
    emit(w, OP_LOD, 0);
    emit(w, OP_IP1, 0);
    w->vm->memory[HANDLER + 2] = DATA_DESCRIPTOR | (PRT + PRT_INITIATE);
}

void b5000_generate(Vm *vm, Random *random)
{
    Writer writer = {vm, random, 0}, *w = &writer;
    Cpu *cpu = &((State *)vm->state)->cpu[0];
    for (unsigned i = 0; i < DATA_WORDS; i++)
        vm->memory[DATA + i] = below(w, 8) ? any_number(w) : random_next(random) & WORD_MASK;
    for (unsigned i = 0; i < PRT_WORDS; i++) {
        vm->memory[PRT + i] = any_word(w);
        vm->memory[STACK - i] = any_word(w);
    }
    for (unsigned routine = 0; routine < ROUTINES; routine++)
        write_routine(w, routine);
    write_handler(w);
    *cpu = (Cpu){.pc = CODE << 2,
                 .s = below(w, 8) ? STACK + 2 : PRT - 6,
                 .f = STACK + 2,
                 .r = PRT >> 6,
                 .ncsf = below(w, 2),
                 .salf = below(w, 4) != 0};
    vm->memory[STACK + 1] = vm->memory[PRT + PRT_MARK] = mark_word(cpu);
    vm->memory[STACK + 2] = CONTROL_WORD | placed(F_FIELD, STACK + 1) | CODE;
    if (!below(w, 4)) { /* start in the middle of a stream procedure */
        cpu->pc = ((CODE + (ROUTINES - 1) * ROUTINE_WORDS) << 2) + 2;
        cpu->cwmf = cpu->salf = true;
        cpu->x = placed(F_FIELD, cpu->f);
        cpu->r = 0;
        cpu->m = DATA + below(w, 32);
        cpu->s = DATA + below(w, 32);
    }
    vm_schedule(vm, EVENT_TIMER, 1 + below(w, 4000));
}
