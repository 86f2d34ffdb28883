/* Character-mode operators that move, test and convert characters (manual, section 5). */
#include "frontend/b5000/exec/decimal.h"
#include "frontend/b5000/exec/stream.h"

static void align_both(Exec *e)
{
    align_character(e, SOURCE);
    align_character(e, DESTINATION);
}

static Word take_word(Exec *e)
{
    Word word = *held_word(e, SOURCE);
    skip(e, SOURCE, 8);
    return word;
}

static void put_word(Exec *e, Word word)
{
    e->cpu.b = word;
    e->cpu.brof = true;
    skip(e, DESTINATION, 8);
}

void b5000_exec_words(Exec *e, Op op, unsigned n)
{
    (void)op;
    release_word(e, DESTINATION);
    align_word(e, SOURCE);
    align_word(e, DESTINATION);
    while (n--)
        put_word(e, take_word(e));
    e->cpu.arof = false;
}

/* Transfer characters, their numeric parts or their zones, as many at a time as both words hold. */
void b5000_exec_move(Exec *e, Op op, unsigned n)
{
    const Word digits = UINT64_C(01717171717171717);
    Word taken = op == OP_TRS ? WORD_MASK : op == OP_TRN ? digits : ~digits;
    Word kept = op == OP_TRZ ? digits : 0;
    uint64_t last = 0;
    align_both(e);
    while (n) {
        unsigned from = character_index(e, SOURCE), to = character_index(e, DESTINATION);
        unsigned count = 8 - (from > to ? from : to);
        count = count < n ? count : n;
        Word *word = held_word(e, DESTINATION);
        Field field = FIELD(6 * to, 6 * count);
        last = get(*held_word(e, SOURCE), FIELD(6 * from, 6 * count));
        *word = with(*word, field, (last & taken) | (get(*word, field) & kept));
        skip(e, DESTINATION, (int)count);
        skip(e, SOURCE, (int)count);
        n -= count;
    }
    if (op == OP_TRN)
        e->cpu.msff = (last & ZONE) == MINUS_ZONE;
}

/* Transfer program characters. They follow, and an odd number leaves the first place unused. */
void b5000_exec_program(Exec *e, Op op, unsigned n)
{
    (void)op;
    uint8_t characters[64];
    for (unsigned i = 0; i < n; i += 2) {
        unsigned syllable = next_syllable(e);
        characters[i] = (uint8_t)(syllable >> 6);
        characters[i + 1] = syllable & 077;
    }
    align_character(e, DESTINATION);
    for (unsigned i = 0; i < n; i++)
        put_character(e, characters[i + n % 2]);
    e->cpu.arof = false;
}

/* Transfer blanks for non-numerics. */
void b5000_exec_blank(Exec *e, Op op, unsigned n)
{
    (void)op;
    align_character(e, DESTINATION);
    for (; n && current_character(e, DESTINATION) - 1 >= 9; n--)
        put_character(e, BLANK);
    e->cpu.msff = n == 0;
}

/* Tests of one source character or bit, which do not move on. */
void b5000_exec_probe(Exec *e, Op op, unsigned n)
{
    if (op == OP_BIT) {
        e->cpu.msff =
            get(*held_word(e, SOURCE), FIELD(source_bit(e->cpu.pointers) % 48, 1)) == n % 2;
        return;
    }
    align_character(e, SOURCE);
    e->cpu.msff = b5000_character_passes(op, current_character(e, SOURCE), n);
}

/* Compares the source with the destination, and passes over both. The source's character is read
 * first, since passing the destination's may store the word that it lies in. */
void b5000_exec_collate(Exec *e, Op op, unsigned n)
{
    int order = 0;
    align_both(e);
    while (n--) {
        int source = b5000_collation[take_character(e, SOURCE)];
        int destination = b5000_collation[take_character(e, DESTINATION)];
        order = order ? order : source - destination;
    }
    e->cpu.msff = relation_holds(op, order);
}

/* Set or reset bits. */
void b5000_exec_fill(Exec *e, Op op, unsigned n)
{
    while (n) {
        skip_bits(e, DESTINATION, 0);
        Field field = field_within_word(destination_bit(e->cpu.pointers), n);
        Word *word = held_word(e, DESTINATION);
        *word = with(*word, field, op == OP_BIS ? WORD_MASK : 0);
        skip_bits(e, DESTINATION, field.width);
        n -= field.width;
    }
}

/* Output and input convert. */
void b5000_exec_convert(Exec *e, Op op, unsigned n)
{
    unsigned length = conversion_length(n);
    uint64_t characters = 0;
    align_character(e, op == OP_OCV ? DESTINATION : SOURCE);
    release_word(e, DESTINATION);
    align_word(e, op == OP_OCV ? SOURCE : DESTINATION);
    if (op == OP_OCV) {
        characters = length ? to_decimal(take_word(e), length) : DECIMAL_FITS;
        e->cpu.msff = !!(characters & DECIMAL_FITS);
        for (unsigned i = 8 - length; i < 8; i++)
            put_character(e, get32(characters, character_field(i)));
    } else if (length) {
        while (length--)
            characters = characters << 6 | take_character(e, SOURCE);
        put_word(e, from_decimal(characters));
        e->cpu.arof = false;
    }
}

/* Field add and subtract: the destination plus or minus the source, in sign and magnitude. The
 * true/false flip-flop tells of overflow. */
void b5000_exec_decimal(Exec *e, Op op, unsigned n)
{
    uint8_t source[64], field[64];
    int order = 0;
    align_both(e);
    if (!n)
        return;
    for (unsigned i = 0; i < n; i++) {
        source[i] = (uint8_t)take_character(e, SOURCE);
        field[i] = (uint8_t)take_character(e, DESTINATION);
        order = order ? order : (source[i] & DIGIT) - (field[i] & DIGIT);
    }
    bool negative = (field[n - 1] & ZONE) == MINUS_ZONE;
    bool subtract = (((source[n - 1] & ZONE) == MINUS_ZONE) != negative) != (op == OP_FSU);
    if (subtract)
        negative = order && negative != (order > 0);
    int carry = subtract;
    for (unsigned i = n; i-- > 0;) {
        int x = source[i] & DIGIT, y = field[i] & DIGIT;
        int sum = carry + (!subtract ? x + y : order > 0 ? x + 9 - y : y + 9 - x);
        carry = sum > 9;
        field[i] = (sum - 10 * carry) & DIGIT;
    }
    field[n - 1] |= negative ? MINUS_ZONE : 0;
    skip(e, DESTINATION, -(int)n);
    for (unsigned i = 0; i < n; i++)
        put_character(e, field[i]);
    release_word(e, DESTINATION);
    e->cpu.arof = false;
    e->cpu.msff = carry != subtract;
}
