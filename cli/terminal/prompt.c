#include "cli/terminal/prompt.h"

#include "cli/terminal/editor.h"
#include "cli/terminal/terminal.h"
#include "devices/unit.h"
#include "session/script.h"

#include <errno.h>
#include <glob.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

enum {
    HISTORY_LINES = 1000,
    MOST_LISTED = 200
};

void prompt_add(Buffer *words, const char *word)
{
    for (size_t i = 0; i < BUFFER_COUNT(const char *, *words) && i < MOST_LISTED; i++)
        if (!strcmp(BUFFER_ITEMS(const char *, *words)[i], word))
            return;
    buffer_add(words, &word, sizeof word);
}

static Prompt *prompt_of(EditLine *editor)
{
    void *prompt = NULL;
    libedit.el_get(editor, EL_CLIENTDATA, &prompt);
    return prompt;
}

static char *show_prompt(EditLine *editor)
{
    return prompt_of(editor)->text;
}

/* Puts in as much as the words that start so have in common, or else lists them. */
static unsigned char offer(EditLine *editor, const char *start, const char *const *words,
                           size_t count)
{
    size_t typed = strlen(start), common = 0, found = 0;
    const char *first = NULL;
    for (size_t i = 0; i < count; i++) {
        if (strncasecmp(words[i], start, typed) != 0)
            continue;
        if (!found++)
            common = strlen(first = words[i]);
        while (strncasecmp(words[i], first, common) != 0)
            common--;
    }
    if (!first)
        return CC_ERROR;
    if (found == 1 || common > typed) {
        Buffer text = {0};
        buffer_add(&text, first, common);
        if (found == 1 && words == BUFFER_ITEMS(const char *, prompt_of(editor)->commands))
            buffer_add_byte(&text, ' ');
        libedit.el_deletestr(editor, (int)mbstowcs(NULL, start, 0));
        libedit.el_insertstr(editor, buffer_text(&text));
        buffer_free(&text);
        return CC_REFRESH;
    }
    fputc('\n', stderr);
    for (size_t i = 0, listed = 0; i < count && listed < MOST_LISTED; i++)
        if (!strncasecmp(words[i], start, typed))
            fprintf(stderr, "%s%s", listed++ ? "  " : "", words[i]);
    fputs(found > MOST_LISTED ? " ...\n" : "\n", stderr);
    return CC_REDISPLAY;
}

static unsigned char offer_files(EditLine *editor, const char *start)
{
    Buffer pattern = {0};
    glob_t files = {0};
    buffer_printf(&pattern, "%s*", start);
    glob(buffer_text(&pattern), GLOB_MARK, NULL, &files);
    unsigned char result =
        offer(editor, start, (const char *const *)files.gl_pathv, files.gl_pathc);
    globfree(&files);
    buffer_free(&pattern);
    return result;
}

static unsigned char complete(EditLine *editor, int key)
{
    const LineInfo *line = libedit.el_line(editor);
    const char *word = line->cursor;
    (void)key;
    while (word > line->buffer && !strchr(" =:", word[-1]))
        word--;
    Buffer start = {0};
    buffer_add(&start, word, (size_t)(line->cursor - word));
    bool first = word == line->buffer;
    const Buffer *words = first ? &prompt_of(editor)->commands : &prompt_of(editor)->names;
    unsigned char result =
        !first && (word[-1] == '=' || !strncasecmp(line->buffer, "save ", 5))
            ? offer_files(editor, buffer_text(&start))
            : offer(editor, buffer_text(&start), BUFFER_ITEMS(const char *, *words),
                    BUFFER_COUNT(const char *, *words));
    buffer_free(&start);
    return result;
}

/* In the user's folder for state, which is made if need be. With none, history is not kept. */
static void find_history_file(Buffer *path, const char *name)
{
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    if (state && *state == '/')
        buffer_printf(path, "%s/corelift/%s-history", state, name);
    else if (home && *home == '/')
        buffer_printf(path, "%s/.local/state/corelift/%s-history", home, name);
    for (size_t i = 1; i < path->size; i++) {
        if (path->data[i] == '/') {
            path->data[i] = '\0';
            mkdir(buffer_text(path), S_IRWXU);
            path->data[i] = '/';
        }
    }
}

static void add_operator_words(Prompt *prompt, const Machine *machine)
{
    for (unsigned i = 0; order_name(i); i++)
        prompt_add(&prompt->commands, order_name(i));
    prompt_add(&prompt->commands, "units");
    prompt_add(&prompt->commands, "help");
    prompt_add(&prompt->names, "load");
    prompt_add(&prompt->names, "halt");
    prompt_add(&prompt->names, "start");
    for (unsigned i = 0; i < machine->button_count; i++)
        prompt_add(&prompt->names, machine->buttons[i].name);
    for (unsigned i = 0; i < machine->unit_count; i++)
        prompt_add(&prompt->names, machine->units[i].name);
    for (unsigned i = 0; i < machine->setting_count; i++)
        prompt_add(&prompt->names, machine->settings[i].name);
}

void prompt_open(Prompt *prompt, const char *name, const Machine *machine)
{
    HistEvent event;
    setlocale(LC_CTYPE, "");
    TerminalMode mode = terminal_set(TERMINAL_EDITOR);
    *prompt = (Prompt){0};
    if (editor_load()) {
        prompt->editor = libedit.el_init("corelift", stdin, stderr, stderr);
        prompt->history = libedit.history_init();
    }
    snprintf(prompt->text, sizeof prompt->text, "%s> ", name);
    add_operator_words(prompt, machine);
    if (prompt->editor && prompt->history) {
        find_history_file(&prompt->history_file, name);
        libedit.history(prompt->history, &event, H_SETSIZE, HISTORY_LINES);
        libedit.history(prompt->history, &event, H_SETUNIQUE, 1);
        libedit.history(prompt->history, &event, H_LOAD, buffer_text(&prompt->history_file));
        libedit.el_set(prompt->editor, EL_CLIENTDATA, prompt);
        libedit.el_set(prompt->editor, EL_PROMPT, show_prompt);
        libedit.el_set(prompt->editor, EL_EDITOR, "emacs");
        libedit.el_set(prompt->editor, EL_HIST, libedit.history, prompt->history);
        libedit.el_set(prompt->editor, EL_ADDFN, "complete", "Complete a word", complete);
        libedit.el_set(prompt->editor, EL_BIND, "^I", "complete", NULL);
        libedit.el_set(prompt->editor, EL_BIND, "^R", "em-inc-search-prev", NULL);
        libedit.el_set(prompt->editor, EL_BIND, "^W", "ed-delete-prev-word", NULL);
        libedit.el_source(prompt->editor, NULL);
    }
    terminal_set(mode);
}

bool prompt_read(Prompt *prompt, Buffer *line)
{
    HistEvent event;
    int count = 0;
    buffer_cut(line, 0);
    if (!prompt->editor || !prompt->history)
        return false;
    TerminalMode mode = terminal_set(TERMINAL_EDITOR);
    libedit.el_resize(prompt->editor);
    const char *text = libedit.el_gets(prompt->editor, &count);
    bool resumed = !text && count < 0 && errno == EINTR && !*terminal_request();
    terminal_set(mode);
    if (!text) {
        fputc('\n', stderr);
        return resumed && prompt_read(prompt, line);
    }
    buffer_add(line, text, strcspn(text, "\r\n"));
    if (line->size)
        libedit.history(prompt->history, &event, H_ENTER, buffer_text(line));
    return true;
}

void prompt_close(Prompt *prompt)
{
    HistEvent event;
    if (prompt->history_file.size)
        libedit.history(prompt->history, &event, H_SAVE, buffer_text(&prompt->history_file));
    if (prompt->editor)
        libedit.el_end(prompt->editor);
    if (prompt->history)
        libedit.history_end(prompt->history);
    buffer_free(&prompt->commands);
    buffer_free(&prompt->names);
    buffer_free(&prompt->history_file);
    *prompt = (Prompt){0};
}
