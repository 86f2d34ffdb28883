/* What the translator is told of a program before it runs. None of it changes the run. */
#include "cli/job.h"
#include "runtime/engine.h"

bool job_advise_engine(Job *job, Error *error)
{
    const Options *options = job->options;
    Engine *engine = job->translator->engine;
    (void)error;
    if (!engine)
        return true;
    engine_options(engine)->perf_map = options->perf_map;
    engine_open_store(engine, options->session.program ? options->session.program : "");
    return true;
}
