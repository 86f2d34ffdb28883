/* What comes from the standard input during a run: lines for the guest, orders, and the escape key
 * with the operator's prompt. */
#include "cli/terminal/attendant.h"
#include "cli/terminal/terminal.h"
#include "support/clock.h"
#include "support/file.h"

#include <inttypes.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum {
    ORDER_MARK = '~',  /* at the start of a line: the rest is an order */
    LONGEST_POLL = 500 /* milliseconds: a signal may come just before it, or to another thread */
};

static int milliseconds_to(double until)
{
    double left = until > 0 ? 1000 * (until - clock_seconds()) : 0;
    return left <= 0 ? 0 : left < (double)LONGEST_POLL ? (int)left + 1 : LONGEST_POLL;
}

void attendant_sleep(double until)
{
    for (int wait; !*terminal_request() && (wait = milliseconds_to(until));)
        poll(NULL, 0, wait);
}

bool attendant_read(Attendant *attendant, double until)
{
    for (;;) {
        int wait = milliseconds_to(until);
        bool ours = attendant->input_open && (!attendant->at_terminal || terminal_is_ours());
        struct pollfd input = {.fd = ours ? STDIN_FILENO : -1, .events = POLLIN};
        if (*terminal_request() || (!ours && !wait))
            return false;
        if (poll(&input, 1, wait) > 0) {
            char bytes[4096];
            ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
            bool text = count > 0 && (attendant->at_terminal || !memchr(bytes, 0, (size_t)count));
            attendant->input_ended |= !text;
            attendant->input_open =
                text || (attendant->at_terminal && count == 0 && input.revents == POLLIN);
            buffer_add(&attendant->input, bytes, text ? (size_t)count : 0);
            return true;
        }
        if (!wait)
            return false;
    }
}

static bool is_order(const char *line)
{
    return line[0] == ORDER_MARK && line[1] != ORDER_MARK;
}

static bool is_word(const char *line, const char *word)
{
    line += strspn(line, " \t");
    size_t length = strlen(word);
    return !strncasecmp(line, word, length) && !line[length + strspn(line + length, " \t")];
}

static bool give(Attendant *attendant, const char *line, const char *where, Error *error)
{
    const Vm *vm = attendant->the_operator->session->vm;
    if (is_word(line, "help") || is_word(line, "?")) {
        orders_explain(vm->machine, stderr);
        fputs("  stop [STATUS]         end the run (also: quit)\n"
              "  go                    go on; so does an empty line\n",
              stderr);
    } else if (is_word(line, "units")) {
        units_explain(vm, stderr);
    } else {
        return operator_give_line(attendant->the_operator, is_word(line, "quit") ? "stop" : line,
                                  where, error);
    }
    return true;
}

/* Takes a line of so many bytes, and its end, from the input. */
static void obey(Attendant *attendant, size_t length)
{
    Buffer *input = &attendant->input, copy = {0};
    buffer_add(&copy, input->data, length - (length && input->data[length - 1] == '\r'));
    buffer_remove(input, 0, length + (length < input->size));
    const char *line = buffer_text(&copy);
    char where[40] = "";
    Script script = {0};
    Error error;
    if (!attendant->at_terminal)
        snprintf(where, sizeof where, "standard input:%u: ", ++attendant->line_number);
    if (attendant->line_number == 1 && !strncmp(line, "\xEF\xBB\xBF", 3))
        line += 3;
    if (is_order(line)
            ? !give(attendant, line + 1, where, &error)
            : !script_add(&script, VERB_TYPE, line + (line[0] == ORDER_MARK), where, NULL,
                          &error) ||
                  !operator_give(attendant->the_operator, BUFFER_ITEMS(Order, script), &error)) {
        progress_erase(&attendant->progress);
        complain(&error);
        attendant->input_line_refused |= !attendant->at_terminal;
    }
    script_free(&script);
    buffer_free(&copy);
}

bool attendant_take_line(Attendant *attendant, double until, bool only_orders)
{
    Buffer *input = &attendant->input;
    while (attendant->input_open && !strchr(buffer_text(input), '\n') &&
           input->size < TEXT_MAX_LINE)
        if (!attendant_read(attendant, until))
            return false;
    if (!input->size || (only_orders && !is_order(buffer_text(input))))
        return false;
    obey(attendant, strcspn(buffer_text(input), "\n"));
    return true;
}

/* The guest stands still meanwhile, and no cycle passes. */
static void prompt_operator(Attendant *attendant)
{
    const Vm *vm = attendant->the_operator->session->vm;
    Buffer line = {0};
    Error error;
    live_leave(&attendant->live);
    progress_erase(&attendant->progress);
    fputc('\n', stderr);
    attendant->progress.column = 0;
    remark("paused after %" PRIu64 " steps, %" PRIu64
           " cycles; `help` lists the orders, `go` goes on",
           vm->core.steps, vm_cycles(vm));
    if (!attendant->prompt.editor) {
        prompt_open(&attendant->prompt, "operator", vm->machine);
        prompt_add(&attendant->prompt.commands, "go");
        prompt_add(&attendant->prompt.commands, "quit");
    }
    while (attendant->the_operator->status < 0 && prompt_read(&attendant->prompt, &line)) {
        const char *text = buffer_text(&line);
        if (is_word(text, "") || is_word(text, "go") || is_word(text, "continue"))
            break;
        if (!give(attendant, text, "", &error))
            complain(&error);
    }
    buffer_free(&line);
    attendant->pace.speed = 0; /* the time is not made up */
}

void attendant_take_keys(Attendant *attendant, bool wanted)
{
    Buffer *input = &attendant->input;
    for (size_t i = 0; i < input->size && attendant->the_operator->status < 0;) {
        char key = (char)input->data[i];
        if (key == ESCAPE_KEY) {
            buffer_remove(input, i, 1);
            prompt_operator(attendant);
        } else if (attendant->live.showing) {
            buffer_remove(input, i, 1);
            live_press(&attendant->live, attendant->the_operator, key);
        } else if (key == '\n' || key == '\r') { /* typed ahead at the prompt, it may be either */
            bool is_text = !is_order(buffer_text(input));
            if (attendant->holds_lines && is_text && !wanted) {
                i++;
                continue;
            }
            wanted &= !is_text;
            attendant->progress.column = 0;
            obey(attendant, strcspn(buffer_text(input), "\r\n"));
            i = 0;
        } else {
            i++;
        }
    }
}

/* All at once, so that it may be in any encoding. */
static bool read_whole_input(Buffer *text, Error *error)
{
    uint8_t bytes[1 << 16];
    fflush(stdout); /* whoever supplies the cards may be waiting for a prompt */
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    while (!*terminal_request()) {
        if (poll(&input, 1, LONGEST_POLL) <= 0)
            continue;
        ssize_t count = read(STDIN_FILENO, bytes, sizeof bytes);
        if (count <= 0)
            return count == 0 || file_error("standard input", error);
        buffer_add(text, bytes, (size_t)count);
        if (text->size > TEXT_MAX_BYTES)
            return error_set(error, "standard input: larger than the limit of %d MiB",
                             TEXT_MAX_BYTES >> 20);
    }
    return true;
}

static void read_card_line(Attendant *attendant, Buffer *text)
{
    Buffer *input = &attendant->input;
    progress_flush(&attendant->progress);
    if (attendant->at_terminal && !attendant->asked_for_cards && !input->size) {
        progress_erase(&attendant->progress);
        remark("the program reads cards: type a line for each, and Ctrl-D after the last");
    }
    attendant->asked_for_cards = true;
    while (!attendant->input_ended && !strchr(buffer_text(input), '\n') &&
           input->size < TEXT_MAX_LINE && attendant_read(attendant, INFINITY))
        if (attendant->at_terminal)
            attendant_take_keys(attendant, false);
    size_t length = strcspn(buffer_text(input), "\n");
    length += length < input->size;
    if (length) {
        buffer_add(text, input->data, length);
        buffer_remove(input, 0, length);
        attendant->line_number += !attendant->at_terminal;
    }
}

/* After Ctrl-C the program must not go on as though its cards had ended. */
bool attendant_supply_cards(void *context, Buffer *text, Error *error)
{
    Attendant *attendant = context;
    if (attendant->input_open || attendant->input_ended)
        read_card_line(attendant, text);
    else if (!read_whole_input(text, error))
        return false;
    attendant->card_wait_interrupted = *terminal_request() != 0;
    return !attendant->card_wait_interrupted ||
           error_set(error, "interrupted while it waited for a card");
}
