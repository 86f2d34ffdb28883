/* What every command that runs a guest does before and after. */
#ifndef CORELIFT_CLI_JOB_H
#define CORELIFT_CLI_JOB_H

#include "cli/diagnosis.h"
#include "cli/options.h"
#include "session/operator.h"
#include "session/report.h"

typedef struct {
    const Options *options;
    Session session;
    Operator the_operator;
    Buffer dumps;   /* of Range */
    Vm *translator; /* whose work is reported: the session's, unless it is being validated */
    FILE *trace_io, *log_io;
    Diagnosis diagnosis;
    Stop stop;
    double seconds;
    double speed; /* times the machine's own; 0 is as fast as can be */
    bool input_line_refused;
} Job;

/* Loads the program, and refuses any option that would fail only once the run was over. */
bool job_open(Job *job, const Options *options, Error *error);
/* Tells the engine what the options say of the program: advice.c. */
bool job_advise_engine(Job *job, Error *error);
/* Runs to a stop, attended from the standard input. */
bool job_run(Job *job, Error *error);
json_t *job_report(const Job *job);
/* Writes the report, snapshot and summary, and returns the exit status. */
int job_finish(Job *job);

/* Claims the files that the options name, and refuses an output that cannot be made. Call it once,
 * before the program is read: the loader then refuses any that is one of its inputs. outputs.c */
bool check_outputs(const Options *options, Error *error);
/* The same for a command whose arguments are files to read, and not a program. */
bool check_arguments(const Options *options, Error *error);
/* Compiles ALGOL to the file that -o names: a disk that boots, or else a core image. compile.c */
bool compile_program(const Options *options, bool to_disk, Error *error);
/* Runs a program, shows its translations, and returns the exit status. disasm_translation.c */
int show_translations(Options *options);
/* Applies the environment's wishes to a translating Vm, and names it in crash reports. */
void watch_vm(Vm *vm);

#endif
