/* Generated programs for validation: a short loop of random micros over a little data. Now and then
 * one patches itself, shares a block of the cache with its subroutine, damages a word, or uses the
 * bus or the ports. */
#include "frontend/b1900/decode.h"
#include "frontend/b1900/exec/exec.h"
#include "frontend/b1900/io/io.h"
#include "frontend/b1900/io/panel.h"
#include "frontend/habits.h"

enum {
    CODE = 0x200,
    DATA = 0x400,
    DATA_WORDS = 24,
    BODY = 10,
    DONE_CHANNEL = 1 /* If the program calls the system, this control starts with data for it. */
};

/* For overlays. */
enum {
    COPIER = 0x500,
    FIRST_FRAME = 0x540,
    FIRST_IMAGE = 0x600,
    IMAGE_WORDS = 32,
    LONGEST_STATEMENT = 12,
    PASSES_PAD = PAD_WORDS - 1,
    COUNT_FA_UP = 1, /* These three are variants of 7C and 6D. */
    COUNT_FA_UP_FL_DOWN = 3,
    COUNT_FL_DOWN = 6
};

typedef struct {
    Vm *vm;
    Random *random;
    uint32_t at, subroutine;
    bool unruly; /* it may do what needs the interpreter */
    Habits habits;
} Writer;

static uint32_t below(Writer *w, uint32_t bound)
{
    return (uint32_t)random_below(w->random, bound);
}

#define PICK(w, ...)                                                                               \
    (((const uint32_t[]){__VA_ARGS__})[below(w, LENGTH(((uint32_t[]){__VA_ARGS__})))])

static void put(Writer *w, uint64_t word)
{
    w->vm->memory[MEMORY + w->at++] = word & WORD_MASK;
}

static uint32_t any_value(Writer *w)
{
    uint32_t digits = 0;
    for (unsigned i = 0; i < 6; i++)
        digits = digits << 4 | least(below(w, 12), 9);
    return PICK(w, below(w, ALL), below(w, ALL), digits, digits, below(w, 40),
                PICK(w, 0, 1, ALL, 0x800000, 0x999999));
}

static uint32_t any_address(Writer *w)
{
    uint32_t word = (DATA + below(w, DATA_WORDS)) * WORD_BITS;
    return below(w, 12) ? word + below(w, 2) * below(w, WORD_BITS)
                        : PICK(w, below(w, 32), LOW_WORDS * WORD_BITS - below(w, 48));
}

static uint32_t any_cp(Writer *w)
{
    return PICK(w, WIDTH, WIDTH, 4 * below(w, 7), below(w, 32)) |
           PICK(w, 0, 0, 0x20, below(w, 8) << 5);
}

static void literal(Writer *w, Reg reg, uint32_t value)
{
    put(w, code_of(OP_LONG) | placed(F_GROUP, reg >> 2) | value >> WORD_BITS);
    put(w, value);
}

static void move(Writer *w, Reg from, Reg to)
{
    put(w, code_of(OP_MOVE) | placed(F_REGISTER, from) | placed(F_SINK_COLUMN, to) | to >> 2);
}

static bool is_wild(Reg reg, bool sink)
{
    return reg == R_DATA || (sink ? reg == R_A || reg == R_M || reg == R_CMND || reg == R_PERM ||
                                        reg == R_PERP || reg == R_MSSW
                                  : reg == R_U);
}

/* Any register, bar those with which the program would seldom last. */
static Reg any_register(Writer *w, bool sink, uint32_t selects)
{
    for (;;) {
        Reg reg = below(w, 16) << 2 | (selects == 1 ? 2 : below(w, selects));
        if (selects != 2 && below(w, 2))
            reg = sink || selects == 1 ? below(w, 4) << 2 | 2
                                       : PICK(w, R_SUM, R_DIFF, R_TAS, R_X, R_T);
        if ((!is_wild(reg, sink) && (reg != R_TIME || w->unruly)) || (w->unruly && !below(w, 16)))
            return reg;
    }
}

static void plain_micro(Writer *w, Op op)
{
    uint64_t micro = code_of(op);
    uint32_t width = PICK(w, 0, WIDTH, WORD_BITS, below(w, WIDTH), below(w, w->unruly ? 32 : 26));
    Reg reg = any_register(w, !is_bit_test(op), 2);
    if (op == OP_MOVE) {
        reg = any_register(w, false, 4);
        move(w, reg, any_register(w, true, 4));
    } else if (op == OP_PAD) {
        bool from_pad = below(w, 2);
        micro |= placed(F_REGISTER, any_register(w, from_pad, 4)) | placed(F_FROM_PAD, from_pad);
        put(w, micro | PICK(w, 0, 1, PAD_B, below(w, PAD_WORDS)));
    } else if (op == OP_MANIPULATE || op == OP_SKIP || is_bit_test(op)) {
        micro |= placed(F_GROUP, reg >> 2) | placed(F_COLUMN, reg) | below(w, 128);
        put(w, is_bit_test(op) ? with(micro, F_COUNT, below(w, 4)) : micro);
    } else if (op == OP_MEMORY || op == OP_SWAP) {
        put(w, micro | with(below(w, op == OP_SWAP ? 0x100 : 0x1000), F_COUNT, width));
    } else if (op == OP_LITERAL || op == OP_LONG) {
        reg = any_register(w, true, 1);
        put(w, micro | placed(F_GROUP, reg >> 2) | (reg == R_CP ? any_cp(w) : below(w, 256)));
        if (op == OP_LONG)
            put(w, any_value(w));
    } else if (op == OP_SHIFT_T) {
        micro |= placed(F_REGISTER, any_register(w, true, 4));
        put(w, micro | with(below(w, 64), F_COUNT, width));
    } else {
        uint32_t variants = micro >= 0x1000  ? 0x1000
                            : micro >= 0x100 ? 0x100
                            : micro >= 0x10  ? 0x10
                                             : 1;
        do
            micro = code_of(op) | below(w, variants);
        while (!b1900_is_defined((uint32_t)micro));
        put(w, micro);
    }
}

static void branch(Writer *w, Op op, uint32_t target)
{
    bool back = target <= w->at;
    put(w, code_of(op) | placed(F_BACK, back) | (back ? w->at + 1 - target : target - w->at - 1));
}

/* ORs a few changing bits into the next micro. */
static void modify(Writer *w)
{
    put(w, code_of(OP_EXTRACT) | placed(F_POSITION, below(w, WIDTH)) | (1 + below(w, 2)));
    move(w, R_X, R_M);
    if (below(w, 2))
        put(w, code_of(OP_BRANCH));
    else
        plain_micro(w, PICK(w, OP_MEMORY, OP_SHIFT_T, OP_LITERAL, OP_COUNT, OP_LONG));
}

/* Rewrites the literal of a micro just ahead, which shows only if the cache lets go of it. */
static void patch(Writer *w)
{
    literal(w, R_FA, (w->at + 4) * WORD_BITS + 14);
    put(w, code_of(OP_MEMORY) | mask_of(F_WRITE) | placed(F_GENERAL, below(w, 4)) | 2);
    put(w, code_of(below(w, 2) ? OP_CLEAR_CACHE : OP_NOP));
    put(w, code_of(OP_LITERAL) | placed(F_GROUP, below(w, 4)));
}

static void use_bus(Writer *w)
{
    uint32_t command = PICK(w, COMMAND_STATUS, COMMAND_REQUESTS, COMMAND_CLEAR, COMMAND_START);
    literal(w, R_TAS,
            (uint32_t)(placed(CMND_COMMAND, command) | placed(CMND_CHANNEL, below(w, 6))));
    move(w, R_TAS, R_CMND);
    if (command == COMMAND_START)
        move(w, R_NULL, R_DATA);
    else if (command != COMMAND_CLEAR)
        move(w, R_DATA, R_Y);
}

/* It sends a character to an idle control, or takes one or the result from one that is done. */
static void transfer(Writer *w)
{
    uint32_t command = PICK(w, COMMAND_OUT, COMMAND_OUT, COMMAND_IN, COMMAND_IN, COMMAND_RESULT);
    uint32_t channel = command == COMMAND_OUT ? 0 : DONE_CHANNEL;
    literal(w, R_TAS, (uint32_t)(placed(CMND_COMMAND, command) | placed(CMND_CHANNEL, channel)));
    move(w, R_TAS, R_CMND);
    if (command == COMMAND_OUT)
        move(w, R_X, R_DATA);
    else
        move(w, R_DATA, R_Y);
}

static void finish_reading(Writer *w)
{
    Control *control = &((State *)w->vm->state)->control[DONE_CHANNEL];
    control->status = STATUS_DONE;
    control->length = BUFFER_BYTES;
    for (unsigned i = 0; i < BUFFER_BYTES; i++)
        control->buffer[i] = (uint8_t)below(w, 256);
}

/* It asks a control for its status, or tests for a request or the timer's interrupt. */
static void poll(Writer *w)
{
    if (!below(w, 6)) {
        transfer(w);
        return;
    }
    if (below(w, 3)) {
        use_bus(w);
        return;
    }
    put(w, code_of(OP_SKIP) | placed(F_GROUP, R_CC >> 2) | placed(F_COLUMN, R_CC) |
               placed(F_VARIANT, PICK(w, SKIP_ANY, SKIP_ALL_CLEAR)) | below(w, 16));
    put(w, code_of(OP_NOP));
}

static void statement(Writer *w)
{
    Op op = below(w, 2) ? 1 + below(w, OP_END - 1)
                        : PICK(w, OP_MOVE, OP_MOVE, OP_MEMORY, OP_MEMORY, OP_PAD, OP_IF_SET);
    uint32_t extra = below(w, 40);
    if (extra < 2)
        modify(w);
    else if (extra < 4)
        put(w, code_of(OP_LITERAL) | placed(F_GROUP, R_CP >> 2) | any_cp(w));
    else if (extra == 4)
        patch(w);
    else if (extra < 8 && w->unruly)
        use_bus(w);
    else if (extra > 32 && w->habits.calls_system)
        poll(w);
    if ((op == OP_MEMORY || op == OP_SWAP || op == OP_DIAGNOSE || op == OP_CACHE) && !below(w, 3))
        literal(w, R_FA, any_address(w));
    if (is_go_to(op)) {
        branch(w, OP_BRANCH, w->at + 1 + below(w, 3));
    } else if (is_call(op) && w->subroutine) {
        branch(w, OP_CALL, w->subroutine);
    } else if (op == OP_BIND) {
        literal(w, R_L, w->at * WORD_BITS);
        put(w, code_of(OP_LITERAL) | placed(F_GROUP, T) | (4 * WORD_BITS + below(w, 32)));
        put(w, code_of(OP_BIND));
    } else if (!is_call(op) && (w->unruly || (op != OP_HALT && op != OP_DIAGNOSE))) {
        plain_micro(w, op);
    }
}

static void repeat_while_fl(Writer *w, uint32_t top)
{
    put(w, code_of(OP_IF_SET) | placed(F_GROUP, R_FLCN >> 2) | placed(F_COLUMN, R_FLCN) |
               mask_of(F_MINUS) | (w->at + 1 - top));
}

/* It copies FL bits from where T points to where L does. */
static void write_copier(Writer *w)
{
    w->at = COPIER;
    move(w, R_T, R_FA);
    put(w, code_of(OP_MEMORY) | placed(F_COUNTING, COUNT_FA_UP_FL_DOWN) | WORD_BITS);
    move(w, R_FA, R_T);
    move(w, R_L, R_FA);
    put(w, code_of(OP_MEMORY) | mask_of(F_WRITE) | placed(F_COUNTING, COUNT_FA_UP) | WORD_BITS);
    move(w, R_FA, R_L);
    repeat_while_fl(w, COPIER);
    move(w, R_TAS, R_A);
}

/* An image makes no call, since a call's distance would be wrong in another frame. Returns how many
 * words it has. */
static uint32_t write_image(Writer *w, uint32_t image)
{
    uint32_t start = w->at = FIRST_IMAGE + image * IMAGE_WORDS;
    for (unsigned i = 2 + below(w, BODY);
         i > 0 && w->at + LONGEST_STATEMENT + 4 <= start + IMAGE_WORDS; i--)
        statement(w);
    for (unsigned i = 0; i < 4; i++)
        move(w, R_TAS, R_A);
    return w->at - start;
}

static void use_passes_pad(Writer *w, bool from_pad)
{
    put(w, code_of(OP_PAD) | placed(F_REGISTER, R_FL) | placed(F_FROM_PAD, from_pad) | PASSES_PAD);
}

/* Now and then the cache is not cleared, and the old micros run on. */
static void write_turn(Writer *w, Turn turn, uint32_t words)
{
    const uint32_t frames[FRAMES] = {FIRST_FRAME, FIRST_FRAME + 0x40, FIRST_FRAME + 0x43};
    literal(w, R_T, (FIRST_IMAGE + turn.image * IMAGE_WORDS) * WORD_BITS);
    literal(w, R_L, frames[turn.frame] * WORD_BITS);
    literal(w, R_FL, words * WORD_BITS);
    branch(w, OP_CALL, COPIER);
    put(w, code_of(below(w, 16) ? OP_CLEAR_CACHE : OP_NOP));
    literal(w, R_FL, 2 * w->habits.passes);
    uint32_t top = w->at;
    use_passes_pad(w, false);
    literal(w, R_FA, any_address(w));
    branch(w, OP_CALL, frames[turn.frame]);
    use_passes_pad(w, true);
    put(w, code_of(OP_COUNT) | placed(F_COUNTED, COUNT_FL_DOWN) | 1);
    repeat_while_fl(w, top);
}

static void write_overlays(Writer *w, uint32_t start)
{
    uint64_t *images = &w->vm->memory[MEMORY + FIRST_IMAGE];
    uint32_t words[IMAGES];
    words[1] = write_image(w, 1);
    words[0] = words[TWIN_IMAGE] = write_image(w, 0);
    habits_make_twin(images + (size_t)TWIN_IMAGE * IMAGE_WORDS, images, IMAGE_WORDS, words[0],
                     WORD_BITS, w->random);
    write_copier(w);
    ((State *)w->vm->state)->a = w->at = start;
    for (unsigned i = 0; i < TURNS; i++)
        write_turn(w, w->habits.turns[i], words[w->habits.turns[i].image]);
    put(w, code_of(OP_MANIPULATE) | placed(F_GROUP, R_CA >> 2) | placed(F_VARIANT, MANIPULATE_INC) |
               1);
    branch(w, OP_BRANCH, start);
}

static void set_up(Writer *w)
{
    State *s = w->vm->state;
    s->words = LOW_WORDS;
    for (unsigned i = X; i <= L; i++)
        s->general[i] = any_value(w);
    for (unsigned i = 0; i < PAD_WORDS; i++)
        s->pad[i] =
            i < PAD_B ? PICK(w, any_address(w), any_address(w), below(w, 32)) : any_value(w);
    for (unsigned i = 0; i < DATA_WORDS; i++)
        w->vm->memory[MEMORY + DATA + i] = any_value(w) & WORD_MASK;
    s->fa = any_address(w);
    s->fb = any_value(w);
    s->br = PICK(w, (DATA - 4) * WORD_BITS, (DATA - 4) * WORD_BITS, 0, any_address(w));
    s->lr = below(w, 4) ? ALL : any_address(w);
    s->cd = below(w, 4) ? 0 : below(w, 16);
    s->cc = below(w, 2) * below(w, 16);
    s->mssw = below(w, 12) ? SOURCE_NORMAL : SOURCE_MEMORY;
    s->interrupt_switch = !below(w, 8);
    s->starts = w->unruly || w->habits.calls_system ? ALL : 0;
    b1900_poke(w->vm, R_CP, any_cp(w));
    b1900_raise_levels(w->vm);
    update_spans(w->vm);
    if (!below(w, 10)) {
        s->fault_address = PICK(w, DATA, DATA, CODE) + below(w, 8);
        s->fault_bits = 1u << below(w, 22) | below(w, 2) << below(w, 22);
        vm_schedule(w->vm, EVENT_FAULT, below(w, 2) * below(w, 300000));
    }
}

static void write_program(Writer *w)
{
    Vm *vm = w->vm;
    uint32_t start = CODE + below(w, BLOCK_MICROS);
    /* The last place takes turns in the cache with the loop. */
    uint32_t subroutine = w->at = PICK(w, CODE - 0x40, CODE + 0x100, CODE + CACHE_MICROS - 2);
    set_up(w);
    if (w->habits.calls_system) {
        vm_schedule(vm, EVENT_TIMER, 1 + below(w, 40000));
        finish_reading(w);
    }
    if (w->habits.overlays) {
        write_overlays(w, start);
        return;
    }
    for (unsigned i = below(w, 3); i > 0; i--)
        statement(w);
    for (unsigned i = 0; i < 4; i++)
        move(w, R_TAS, R_A);

    w->subroutine = subroutine;
    ((State *)vm->state)->a = w->at = start;
    if (below(w, 2))
        literal(w, R_FA, any_address(w));
    put(w, code_of(OP_MANIPULATE) | placed(F_GROUP, PICK(w, R_TF, R_CA, R_LF) >> 2) |
               placed(F_VARIANT, MANIPULATE_INC) | 1);
    for (unsigned i = 2 + below(w, BODY); i > 0; i--)
        statement(w);
    if (w->habits.calls_system)
        poll(w);
    for (unsigned i = 0; i < 5; i++)
        branch(w, OP_BRANCH, start);
}

/* The slave runs the same code on the same data, with a few registers of its own. */
static void add_slave(Writer *w)
{
    State *master = master_of(w->vm), *slave = processor_of(w->vm, SLAVE);
    master->dual = true;
    master->b_is_master = below(w, 2);
    master->displays_b = below(w, 2);
    for (unsigned i = X; i <= L; i++)
        slave->general[i] = any_value(w);
    for (unsigned i = 0; i < PAD_WORDS; i++)
        slave->pad[i] = master->pad[i];
    slave->fa = any_address(w);
    slave->br = master->br;
    slave->lr = master->lr;
    slave->mode = master->mode;
    update_spans(w->vm);
    b1900_raise_levels(w->vm);
    b1900_start_slave(w->vm);
}

static void watch_from_panel(Writer *w)
{
    State *master = master_of(w->vm);
    master->single_micro = below(w, 2);
    master->register_select = SELECT_MEMORY;
    master->register_group = GROUP_SA;
    master->switches = (master->a + below(w, BODY)) * WORD_BITS;
    master->starts = below(w, 200);
}

void b1900_generate(Vm *vm, Random *random)
{
    Writer w = {.vm = vm, .random = random, .habits = habits_of(random)};
    w.unruly = random_one_in(random, 5);
    write_program(&w);
    if (!below(&w, 8))
        add_slave(&w);
    if (!below(&w, 40))
        watch_from_panel(&w);
}
