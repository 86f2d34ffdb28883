/* The parts of a generated program that stand for the MCP: interrupts and overlays. */
#include "frontend/b7700/generate/generate.h"
#include "frontend/b7700/state.h"

#include <string.h>

/* The tables, each with a word for every turn. */
enum {
    TABLE_OF_IMAGES = TURN_TABLES,
    TABLE_OF_FRAMES = TABLE_OF_IMAGES + TURNS,
    TABLE_OF_SEGMENTS = TABLE_OF_FRAMES + TURNS,
    TABLE_OF_ARRAYS = TABLE_OF_SEGMENTS + TURNS
};

/* The numbers by which RPRR and SPRR know some registers. */
enum {
    CAUSE_REGISTER = 40,
    MASK_REGISTER = 42,
    FAULT_REGISTER = 44,
    TIMER_REGISTER = 46,
    CLOCK_REGISTER = 47,
    MODE_REGISTER = 61
};

enum {
    UNASSIGNED_CODE = 0xBC,
    TURN_BITS = 3
};

static void raise_channel(Writer *w)
{
    b7700_write(w, OP_LT8, FAULT_REGISTER);
    b7700_write(w, OP_LT48, BIT(CHANNEL_0 + below(w, 3)));
    b7700_write(w, OP_SPRR, 0);
}

static void counter_bit(Writer *w)
{
    b7700_write(w, OP_VALC, global(COUNTER));
    b7700_write(w, OP_ISOL, below(w, 4) << 8 | 1);
}

/* It raises an interrupt, calls the system by a programmed operator, or polls. */
void b7700_write_system_call(Writer *w)
{
    const unsigned polled[] = {CAUSE_REGISTER, MASK_REGISTER, FAULT_REGISTER, TIMER_REGISTER,
                               CLOCK_REGISTER};
    switch (below(w, 9)) {
    case 0:
        raise_channel(w);
        break;
    case 1:
        b7700_write(w, OP_LT8, TIMER_REGISTER);
        b7700_write(w, OP_ZERO, 0);
        b7700_write(w, OP_SPRR, 0);
        break;
    case 2:
        if (below(w, 2)) { /* The control mode changes from pass to pass. */
            b7700_write(w, OP_LT8, MODE_REGISTER);
            counter_bit(w);
            b7700_write(w, OP_SPRR, 0);
        }
        b7700_write_syllable(w, UNASSIGNED_CODE);
        break;
    case 3:
        b7700_write(w, OP_LT8, 2 + 2 * below(w, 127)); /* a bit for each channel but the first */
        b7700_write(w, OP_INCN, 0);
        break;
    case 4:
        b7700_write(w, OP_DEXI, 0);
        b7700_write_statement(w);
        b7700_write(w, OP_EEXI, 0);
        break;
    case 5: /* An interrupt is raised in control state, and the routine's exit lets it in. */
        b7700_write(w, OP_DEXI, 0);
        raise_channel(w);
        break;
    case 6: /* It is masked on some passes, and let in on others. */
        raise_channel(w);
        b7700_write(w, OP_LT8, MASK_REGISTER);
        counter_bit(w);
        b7700_write(w, OP_LT48, SPECIALS | EXTERNALS);
        b7700_write(w, OP_MULT, 0);
        b7700_write(w, OP_SPRR, 0);
        break;
    default:
        b7700_write(w, OP_LT8, polled[below(w, LENGTH(polled))]);
        b7700_write(w, OP_RPRR, 0);
    }
}

static uint32_t image_start(unsigned image)
{
    return FIRST_IMAGE + image * ROUTINE_WORDS;
}

static unsigned write_image(Writer *w, unsigned image)
{
    unsigned used = b7700_write_routine(w, MAIN);
    memcpy(&w->memory[image_start(image)], &w->memory[CODE], ROUTINE_WORDS * sizeof(Word));
    return used;
}

static Word pointer_to(uint32_t address)
{
    return TAGGED(TAG_DESCRIPTOR) | PRESENT | COPY | INDEXED | address;
}

void b7700_write_images(Writer *w)
{
    const uint32_t frames[FRAMES] = {CODE, FIRST_FRAME, FIRST_FRAME + 1};
    Word *memory = w->memory;
    write_image(w, 1);
    unsigned used = write_image(w, 0);
    habits_make_twin(&memory[image_start(TWIN_IMAGE)], &memory[image_start(0)], ROUTINE_WORDS, used,
                     48, w->random);
    memory[BASE + OVERLAY_SEGMENT] = TAGGED(TAG_CONTROL) | PRESENT | CODE;
    for (unsigned i = 0; i < TURNS; i++) {
        Turn turn = w->habits.turns[i];
        memory[TABLE_OF_IMAGES + i] = pointer_to(image_start(turn.image));
        memory[TABLE_OF_FRAMES + i] = pointer_to(frames[turn.frame]);
        memory[TABLE_OF_SEGMENTS + i] = TAGGED(TAG_CONTROL) | PRESENT | frames[turn.frame];
        memory[TABLE_OF_ARRAYS + i] = b7700_any_descriptor(w, SIZE_SINGLE);
    }
}

/* The turn's number is the bits of the counter above those that count its passes. */
static void load_for_turn(Writer *w, uint32_t table)
{
    unsigned highest = (unsigned)__builtin_ctz(w->habits.passes) + TURN_BITS - 1;
    b7700_write(w, OP_VALC, global(COUNTER));
    b7700_write(w, OP_ISOL, highest << 8 | TURN_BITS);
    b7700_write(w, OP_LT16, table);
    b7700_write(w, OP_ADD, 0);
    b7700_write(w, OP_LODT, 0);
}

static void overwrite(Writer *w, Word couple)
{
    b7700_write(w, OP_NAMC, couple);
    b7700_write(w, OP_OVRD, 0);
}

/* When a turn is over, it copies the next image to its frame, points the segment's descriptor
 * there, and gives an array another descriptor. */
void b7700_write_turn(Writer *w)
{
    b7700_write(w, OP_VALC, global(COUNTER));
    b7700_write(w, OP_LT8, w->habits.passes - 1);
    b7700_write(w, OP_LAND, 0);
    b7700_write(w, OP_ZERO, 0);
    b7700_write(w, OP_SAME, 0);
    uint32_t branch = w->pc;
    b7700_write(w, OP_BRFL, 0);
    load_for_turn(w, TABLE_OF_FRAMES);
    load_for_turn(w, TABLE_OF_IMAGES);
    b7700_write(w, OP_LT8, ROUTINE_WORDS / 2);
    b7700_write(w, OP_TWOD, 0);
    load_for_turn(w, TABLE_OF_SEGMENTS);
    overwrite(w, OVERLAY_SEGMENT);
    load_for_turn(w, TABLE_OF_ARRAYS);
    overwrite(w, global(DESCRIPTORS + below(w, 4)));
    uint32_t end = w->pc;
    w->pc = branch;
    b7700_write(w, OP_BRFL, branch_to(end));
    w->pc = end;
}
