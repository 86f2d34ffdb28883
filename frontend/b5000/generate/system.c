/* The parts of a generated program that stand for the MCP: interrupts, jobs and overlays. */
#include "frontend/b5000/generate/generate.h"
#include "frontend/b5000/io/io.h"

#include <string.h>

enum {
    /* These two cells lead to the initiate words of the jobs. */
    PRESENT_JOB = TRANSFER - 1,
    WAITING_JOB = TRANSFER - 2
};

static void jump_to(Writer *w, uint32_t word)
{
    emit(w, OP_LITC, (word << 2) - (w->pc + 2));
    emit(w, OP_BFW, 0);
}

/* With two processors, the second runs the program, and the first waits for interrupts. */
void b5000_write_control_program(Writer *w, bool second)
{
    const Word transfers[] = {placed(IO_UNIT, 22),
                              placed(IO_UNIT, 26),
                              placed(IO_UNIT, 1) | IO_READ,
                              placed(IO_UNIT, 6) | IO_READ | IO_INHIBIT | BIT(32),
                              placed(IO_UNIT, 12) | IO_READ | IO_INHIBIT | BIT(32),
                              placed(IO_UNIT, 10) | IO_READ};
    for (uint32_t cell = TIMER; cell <= DIVIDE_BY_ZERO; cell++) {
        w->pc = cell << 2;
        jump_to(w, cell == TIMER || cell == PRINTER_FINISHED ? HANDLER : HANDLER + 1);
    }
    w->pc = HANDLER << 2;
    for (unsigned i = 0; i < 2; i++) {
        emit(w, OP_LITC, TRANSFER + below(w, 4));
        emit(w, OP_IIO, 0);
    }
    emit(w, OP_ITI, 0);
    emit(w, OP_LITC, TRANSFER - 1);
    emit(w, OP_LOD, 0);
    emit(w, OP_LOD, 0);
    emit(w, second ? OP_IP2 : OP_IP1, 0);
    emit(w, OP_ITI, 0);
    emit(w, OP_LITC, 3);
    emit(w, OP_BBW, 0);
    w->pc = P2_BUSY << 2;
    if (second)
        jump_to(w, HANDLER + 3);
    w->pc = (HANDLER + 3) << 2;
    emit(w, OP_LITC, 5);
    emit(w, OP_BBW, 0);
    w->vm->memory[TRANSFER - 1] = DATA_DESCRIPTOR | (PRT + PRT_INITIATE);
    for (unsigned i = 0; i < 4; i++)
        w->vm->memory[TRANSFER + i] = DATA_DESCRIPTOR | transfers[below(w, LENGTH(transfers))] |
                                      (below(w, 2) ? DATA + below(w, 16) : TRANSFER + 8);
}

void b5000_vary_units(Writer *w)
{
    const Word write = IO_BINARY | IO_COUNTED | placed(IO_COUNT, 3);
    const Word orders[] = {write, write | IO_READ | IO_BACKWARD, IO_INHIBIT | IO_ERASE,
                           IO_INHIBIT | IO_REWIND};
    State *state = w->vm->state;
    Error error;
    state->slow_readers = below(w, 2);
    state->slow_punch = below(w, 2);
    state->low_density = below(w, 2);
    state->end_of_file = below(w, 2);
    unit_attach_bytes(w->vm, UNIT_MTA, "", 0, &error);
    for (unsigned i = 0; i < 3; i++) {
        Word order = orders[below(w, LENGTH(orders))];
        w->vm->memory[TRANSFER + i] = DATA_DESCRIPTOR | placed(IO_UNIT, 1) | order | (DATA + 8);
    }
}

static void load_cell(Writer *w, unsigned cell)
{
    emit(w, OP_LITC, cell);
    emit(w, OP_LOD, 0);
}

static void store_cell(Writer *w, unsigned cell)
{
    emit(w, OP_LITC, cell);
    emit(w, OP_STD, 0);
}

static void initiate(Writer *w, unsigned job, Op op)
{
    load_cell(w, job);
    emit(w, OP_LOD, 0);
    emit(w, op, 0);
}

/* It has its own PRT and stack, and is as if it had been interrupted at the top of the loop. */
static void suspend_other_job(Writer *w, const Cpu *first)
{
    Word *memory = w->vm->memory;
    Cpu job = *first;
    job.r = OTHER_PRT >> 6;
    job.f = OTHER_STACK;
    memcpy(&memory[OTHER_PRT], &memory[PRT], ALL_PRT_WORDS * sizeof(Word));
    memory[OTHER_PRT + STACK_TOP] = OTHER_STACK + 2;
    memory[OTHER_PRT + DESCRIPTORS + below(w, 4)] = b5000_any_descriptor(w);
    memory[OTHER_PRT + NUMBERS + below(w, 8)] = below(w, 12);
    memory[OTHER_STACK - 1] = memory[OTHER_PRT + PRT_MARK] = mark_word(&job);
    memory[OTHER_STACK] = CONTROL_WORD | placed(F_FIELD, OTHER_STACK - 1) | CODE;
    memory[OTHER_STACK + 3] = with(mark_word(&job), F_FIELD, 0);
    memory[OTHER_STACK + 4] = return_word(&job);
    memory[OTHER_PRT + PRT_INITIATE] = CONTROL_WORD | (OTHER_STACK + 4);
    memory[WAITING_JOB] = DATA_DESCRIPTOR | (OTHER_PRT + PRT_INITIATE);
}

/* A system call may start a transfer, whose end interrupts in its turn. A program in control state
 * goes back to its loop, as the MCP does when idle. Otherwise two jobs take turns on one processor,
 * or have one each. */
void b5000_write_system(Writer *w, const Cpu *job, bool second)
{
    const uint32_t resume = DISPATCHER + 1, resume_other = DISPATCHER + 4;
    bool calls_transfer = below(w, 2);
    for (uint32_t cell = TIMER; cell <= DIVIDE_BY_ZERO; cell++) {
        bool is_call = cell == COMMUNICATE || cell == COMMUNICATE - SECOND_PROCESSOR;
        w->pc = cell << 2;
        jump_to(w, cell == P2_BUSY && second                      ? resume_other
                   : cell == TIMER || (is_call && calls_transfer) ? DISPATCHER
                                                                  : resume);
    }
    w->pc = DISPATCHER << 2;
    emit(w, OP_LITC, TRANSFER + below(w, 4));
    emit(w, OP_IIO, 0);
    jump_to(w, resume);
    emit(w, OP_ITI, 0);
    if (!job->ncsf) {
        load_cell(w, LABEL);
        emit(w, OP_BFW, 0);
        return;
    }
    suspend_other_job(w, job);
    if (second) {
        initiate(w, PRESENT_JOB, OP_IP2);
        jump_to(w, resume_other);
        w->pc = resume_other << 2;
        emit(w, OP_ITI, 0);
        initiate(w, WAITING_JOB, OP_IP1);
        return;
    }
    if (below(w, 2)) {
        load_cell(w, PRESENT_JOB);
        load_cell(w, WAITING_JOB);
        store_cell(w, PRESENT_JOB);
        store_cell(w, WAITING_JOB);
    }
    initiate(w, PRESENT_JOB, OP_IP1);
}

static void load_for_turn(Writer *w, unsigned table)
{
    emit(w, OP_OPDC, TURN);
    emit(w, OP_DESC, table);
    emit(w, OP_LOD, 0);
}

static void mask_cell(Writer *w, unsigned cell, unsigned mask)
{
    emit(w, OP_OPDC, cell);
    emit(w, OP_LITC, mask);
    emit(w, OP_LND, 0);
}

/* The loop calls this at each pass. When a turn is over, it copies the next image to its frame,
 * points the routine's descriptor there, and gives an array another descriptor. */
static void write_overlay_procedure(Writer *w)
{
    Word *prt = w->vm->memory + PRT;
    prt[COPY_PROGRAM] = PROGRAM_DESCRIPTOR | CHARACTER_MODE | ARGUMENTS | OVERLAY_CODE;
    w->pc = OVERLAY_CODE << 2;
    emit(w, OP_RSA, 2);
    emit(w, OP_RDA, 1);
    emit(w, OP_TRW, ROUTINE_WORDS);
    emit(w, OP_EXC, 0);

    prt[OVERLAY_PROGRAM] = PROGRAM_DESCRIPTOR | ARGUMENTS | w->pc >> 2;
    mask_cell(w, COUNTER, w->habits.passes - 1);
    emit(w, OP_LITC, 0);
    emit(w, OP_NEQ, 0);
    emit(w, OP_LITC, 1);
    emit(w, OP_BFC, 0);
    emit(w, OP_XIT, 0);
    emit(w, OP_MKS, 0);
    load_for_turn(w, TABLE_OF_IMAGES);
    load_for_turn(w, TABLE_OF_FRAMES);
    emit(w, OP_OPDC, COPY_PROGRAM);
    load_for_turn(w, TABLE_OF_PROGRAMS);
    store_cell(w, PROGRAMS + OVERLAID_ROUTINE);
    load_for_turn(w, TABLE_OF_ARRAYS);
    store_cell(w, DESCRIPTORS + below(w, 4));
    emit(w, OP_OPDC, TURN);
    emit(w, OP_LITC, 1);
    emit(w, OP_ADD, 0);
    store_cell(w, TURN);
    mask_cell(w, TURN, TURNS - 1);
    store_cell(w, TURN);
    emit(w, OP_XIT, 0);
}

static uint32_t image_start(unsigned image)
{
    return FIRST_IMAGE + image * ROUTINE_WORDS;
}

static uint32_t table_start(unsigned cell)
{
    return TURN_TABLES + (cell - TABLE_OF_IMAGES) * TURNS;
}

void b5000_write_overlays(Writer *w)
{
    const uint32_t frames[FRAMES] = {start_of(OVERLAID_ROUTINE), FIRST_FRAME, FIRST_FRAME + 1};
    Word *memory = w->vm->memory;
    b5000_write_routine(w, OVERLAID_ROUTINE, image_start(1));
    unsigned used = b5000_write_routine(w, OVERLAID_ROUTINE, image_start(0));
    habits_make_twin(&memory[image_start(TWIN_IMAGE)], &memory[image_start(0)], ROUTINE_WORDS, used,
                     48, w->random);
    for (unsigned cell = TABLE_OF_IMAGES; cell <= TABLE_OF_ARRAYS; cell++)
        memory[PRT + cell] = DATA_DESCRIPTOR | placed(SIZE, TURNS) | table_start(cell);
    for (unsigned i = 0; i < TURNS; i++) {
        Turn turn = w->habits.turns[i];
        memory[table_start(TABLE_OF_IMAGES) + i] = DATA_DESCRIPTOR | image_start(turn.image);
        memory[table_start(TABLE_OF_FRAMES) + i] = DATA_DESCRIPTOR | frames[turn.frame];
        memory[table_start(TABLE_OF_PROGRAMS) + i] =
            PROGRAM_DESCRIPTOR | ARGUMENTS | frames[turn.frame];
        memory[table_start(TABLE_OF_ARRAYS) + i] = b5000_any_descriptor(w);
    }
    if (below(w, 2)) /* A patch then stores a word's own value. */
        memory[PRT + CODE_CHANGE] = FLAG - 1;
    write_overlay_procedure(w);
}
