/* Targets for what the tools read: profiles, and the debugger's commands. */
#include "debug/debugger.h"
#include "devices/unit.h"
#include "frontend/asm/assemble.h"
#include "frontend/machines.h"
#include "profiles/profile.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>
#include <unistd.h>

bool fuzz_profile(const Buffer *input, const Machine *machine)
{
    (void)machine;
    static const char *const formats[] = {"text", "json", "callgrind", "pprof", "folded", "html"};
    char path[FUZZ_NAME_SIZE];
    Error error;
    int file = fuzz_file(input->data, input->size, path);
    json_t *profile = profile_read(path, &error);
    close(file);
    for (size_t i = 0; profile && i < sizeof formats / sizeof *formats; i++) {
        ProfileStyle style = {.format = formats[i], .rows = PROFILE_ROWS, .annotate = true};
        profile_write(profile, &style, "/dev/null", &error);
        profile_write_difference(profile, profile, &style, "/dev/null", &error);
    }
    bool read = profile;
    json_decref(profile);
    return read;
}

static void start_session(Session *session, bool barrel)
{
    const char *source =
        barrel ? "* machine: cdc-pp\nAGAIN AOD N\n  RJM SUB\n  UJN AGAIN\nSUB SUBR\n  UJN SUBX\nN "
                 "EQU 70B\n"
               : "MACHINE b5500\nVAR n\nagain: OPDC n\nLITC 1\nADD\nSTD n\nGOTO again\n";
    Text text;
    Error error;
    *session = (Session){0};
    bool started = text_from_bytes(&text, "loop.asm", source, strlen(source), &error) &&
                   assemble(&text, &(AssemblyOptions){0}, &session->program, &error) &&
                   (session->vm = vm_create(session->program.machine, ENGINE_INTERP, &error)) &&
                   devices_create(session->vm, NULL, &error);
    fuzz_require(started, "the program to be debugged loads");
    text_close(&text);
    program_deposit(&session->program, session->vm);
    if (session->vm->machine->start)
        session->vm->machine->start(session->vm);
}

/* The commands are given to a B5500, and then to the PPs. Those that name files are left out. */
bool fuzz_debugger(const Buffer *input, const Machine *machine)
{
    (void)machine;
    bool accepted = true;
    for (unsigned barrel = 0; barrel < 2; barrel++) {
        Text text;
        Error error;
        Session session;
        Debugger debugger;
        volatile sig_atomic_t interrupt = 0;
        if (!text_from_bytes(&text, "input", input->data, input->size, &error))
            return false;
        start_session(&session, barrel);
        Operator the_operator = {.session = &session, .limits = {.steps = 300, .cycles = 100000}};
        FILE *out = fopen("/dev/null", "w");
        fuzz_require(debugger_open(&debugger, &the_operator, out, &interrupt, &error),
                     "the debugger starts");
        for (const char *line; !debugger.finished && (line = text_next(&text));)
            if (!strcasestr(line, "attach") && !strcasestr(line, "mount") &&
                !strcasestr(line, "save"))
                accepted &= debugger_obey(&debugger, line, &error) || barrel;
        debugger_close(&debugger);
        session_close(&session);
        text_close(&text);
        fclose(out);
    }
    return accepted;
}
