/* The 1403 printer (CE, 7.1.3). Channel 12 of its carriage tape is at the end of each form. */
#include "devices/printer.h"

#include "frontend/ibm7030/io/exchange.h"

enum {
    CODE_LAST_SKIP = 0xDF,
    CODE_SELECT = 0xE0, /* and a bit for each report that the line belongs to */
    CODE_HOLD_LINE = 0xF0,
    CODE_NEW_PAGE = 0xF1,

    LINE_CHARACTERS = 132,
    LINE_BYTES = 17 * 8,
    BYTE_MICROSECONDS = 64
};

/* A printer's block: carriage control bytes, of which the last moves the paper, and a line. */
typedef struct {
    size_t first, end; /* the line */
    unsigned motion;
    bool holds, suppressed, complete;
} Line;

static Line parse_line(const Buffer *bytes, unsigned report_keys)
{
    Line line = {0};
    bool blank = false, moved = false;
    while (!moved && line.first < bytes->size) {
        unsigned code = bytes->data[line.first++];
        bool selects = code >= CODE_SELECT && code < CODE_HOLD_LINE;
        moved = code <= CODE_LAST_SKIP || code == CODE_NEW_PAGE;
        line.motion = moved ? code : 0;
        line.holds |= code == CODE_HOLD_LINE;
        line.suppressed |= selects && report_keys && !(code & report_keys);
        blank |= code == CODE_END;
    }
    line.end = line.first;
    while (!blank && line.end < bytes->size && line.end - line.first < LINE_CHARACTERS &&
           bytes->data[line.end] != CODE_END)
        line.end++;
    line.complete = (moved && blank) || line.end < bytes->size || bytes->size >= LINE_BYTES;
    return line;
}

bool ibm7030_line_is_complete(const Buffer *bytes)
{
    return parse_line(bytes, 0).complete;
}

static void finish_form(State *s)
{
    if (s->forms && !--s->forms)
        s->out_of_forms = true;
}

static void restore(Vm *vm)
{
    printer_skip(vm, UNIT_LP, 1);
    finish_form(vm->state);
}

/* An automatic restore takes the place of the rest of a skip. */
static void space(Vm *vm, unsigned lines)
{
    State *s = vm->state;
    for (; lines; lines--) {
        bool ends_form = printer_line(vm, UNIT_LP) % PRINTER_PAGE_LINES == printer_channel_line(12);
        if (ends_form && s->overflow) {
            restore(vm);
            return;
        }
        printer_space(vm, UNIT_LP, 1);
        if (ends_form)
            finish_form(s);
    }
}

void ibm7030_print_line(Vm *vm, Block *block)
{
    const State *s = vm->state;
    Line line = parse_line(&block->bytes, s->report_keys);
    if (line.suppressed) {
        block->cycles = microseconds(BYTE_MICROSECONDS * block->bytes.size);
        return;
    }
    if (line.motion == CODE_NEW_PAGE)
        restore(vm);
    else
        space(vm, line.motion);
    printer_print(vm, UNIT_LP, block->bytes.data + line.first, line.end - line.first);
    space(vm, !line.holds);
    block->status |= s->out_of_forms ? STATUS_EE : 0;
    block->cycles = microseconds(100000);
}

void ibm7030_load_forms(Vm *vm, uint32_t forms)
{
    State *s = vm->state;
    bool was_out = s->out_of_forms;
    s->forms = forms;
    s->out_of_forms = false;
    if (was_out)
        ibm7030_attention(vm, UNIT_LP);
}
