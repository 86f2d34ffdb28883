/* The edit operators, singly or from a table. An interrupted table leaves what is left of its
 * present operator's count above its pointer, and sets DECIDED to say so. */
#include "frontend/b7700/exec/pointer.h"

typedef struct {
    Strings s;
    uint32_t pc; /* in the table, or in the program */
    bool in_table;
} Editor;

static unsigned take(Editor *editor)
{
    Exec *e = editor->s.e;
    Word word = peek(e, editor->pc >> 3);
    unsigned syllable = word >> (40 - 8 * (editor->pc & 7)) & 0xFF;
    if (tag_of(word) != TAG_CONTROL && (tag_of(word) != TAG_SINGLE || !editor->in_table))
        fault(e, INVALID_PROGRAM_WORD);
    editor->pc = next_syllable(editor->pc);
    return syllable;
}

static void move_digit(Strings *s, Op op, const unsigned *inserts)
{
    Word status = s->e->cpu->status;
    unsigned digit = strings_look(s, &s->source) & 15;
    bool suppressing = op != OP_MVNU && !(status & FLOAT);
    if (suppressing && digit) {
        if (op == OP_MFLT)
            strings_put(s, inserts[status & EXTERNAL_SIGN ? 1 : 2]);
        set_flag(s->e, FLOAT, true);
    }
    strings_put(s, suppressing && !digit ? inserts[0] : digit | digit_zone(&s->destination));
}

/* It goes a word at a time, since it must not pass the link at either end of a segment. */
static void skip(Strings *s, Pointer *pointer, bool forward)
{
    while (s->count) {
        Pointer next = *pointer; /* at the first character that is to be passed */
        pointer_skip(&next, forward ? 0 : -1);
        strings_check(s, &next);
        int64_t length = forward ? 48 / next.bits - next.character : next.character + 1;
        if (length > s->count || is_operand(next.item.high))
            length = s->count;
        pointer_skip(pointer, forward ? length : -length);
        s->count -= length;
    }
}

static void repeat(Strings *s, Op op, const unsigned *inserts)
{
    if (op == OP_SFSC || op == OP_SRSC || op == OP_SFDC || op == OP_SRDC) {
        skip(s, op == OP_SFSC || op == OP_SRSC ? &s->source : &s->destination,
             op == OP_SFSC || op == OP_SFDC);
        return;
    }
    for (; s->count; s->count--) {
        s->e->cycles += CHARACTER_CLOCKS;
        if (op == OP_INSU || op == OP_INSC) {
            strings_put(s, inserts[op == OP_INSC && s->e->cpu->status & FLOAT]);
            continue;
        }
        if (op == OP_MCHR)
            strings_put(s, strings_look(s, &s->source));
        else
            move_digit(s, op, inserts);
        pointer_skip(&s->source, 1);
    }
}

static void once(Strings *s, Op op, const unsigned *inserts)
{
    Word status = s->e->cpu->status;
    if (op == OP_INSG || (op == OP_ENDF && !(status & FLOAT)))
        strings_put(s, inserts[!(status & EXTERNAL_SIGN)]);
    else if (op == OP_INOP && status & EXTERNAL_SIGN)
        strings_put(s, (strings_look(s, &s->destination) & 15) | minus_zone(&s->destination));
    else if (op == OP_INOP)
        pointer_skip(&s->destination, 1);
    else if (op == OP_RSTF)
        set_flag(s->e, FLOAT, false);
}

/* Returns false after ENDE. */
static bool edit(Editor *editor, bool counted)
{
    Strings *s = &editor->s;
    unsigned code = take(editor), inserts[3] = {0};
    Op op = b7700_op_by_code[SET_EDIT][code];
    Form form = b7700_ops[op].form;
    s->e->cycles += b7700_ops[op].clocks;
    require(s->e, code != b7700_ops[OP_NVLD].code || !editor->in_table);
    if (!editor->in_table && is_universal(code)) { /* the processor hangs until the alarm */
        s->e->cycles += LOOP_CLOCKS;
        fault(s->e, LOOP);
    }
    if (code == b7700_ops[OP_HALT].code)
        b7700_exec_control(s->e, OP_HALT, 0);
    else if (!op && code != b7700_ops[OP_NOOP].code)
        fault(s->e, INVALID_PROGRAM_WORD);
    if (editor->in_table && has_table_count(form)) {
        unsigned count = take(editor);
        s->count = counted ? s->count : count;
    }
    for (unsigned i = 0; i < operand_syllables(form); i++)
        inserts[i] = take(editor);
    (has_table_count(form) ? repeat : once)(s, op, inserts);
    return op != OP_ENDE;
}

static void edit_by_table(Editor *editor)
{
    Strings *s = &editor->s;
    Exec *e = s->e;
    bool counted = e->cpu->status & DECIDED;
    if (counted)
        strings_pop_count(s, false);
    Word table = pop(e).high;
    require(e, tag_of(table) == TAG_DESCRIPTOR);
    require_present(e, table);
    strings_pop_pointers(s, false);
    bool within = table & INDEXED && get(table, SIZE) > SIZE_DOUBLE;
    editor->pc = pc_at(element_address(table), 0, within ? get32(table, CHARACTER) : 0);
    s->has_count = s->has_other = s->other_is_under = true;
    for (uint32_t links = 0;; counted = false, count_link(e, &links)) {
        s->other = with(with(with(table | INDEXED, SIZE, SIZE_EBCDIC), CHARACTER, editor->pc & 7),
                        WORD_INDEX, (editor->pc >> 3) - get(table, ADDRESS));
        if (!edit(editor, counted))
            break;
    }
    set_flag(e, DECIDED, false);
}

void b7700_exec_edit(Exec *e, Op op, Word n)
{
    (void)n;
    Editor editor = {{e, .has_source = op != OP_EXPU, .has_destination = true},
                     e->cpu->pc,
                     op == OP_TEED || op == OP_TEEU};
    Strings *s = &editor.s;
    if (editor.in_table) {
        edit_by_table(&editor);
    } else {
        strings_pop_count(s, false);
        strings_pop_pointers(s, false);
        if (op == OP_EXPU)
            s->source = s->destination;
        edit(&editor, true);
        e->cpu->pc = editor.pc;
    }
    strings_finish(s, updates(op));
}
