/* corelift run */
#include "cli/job.h"

int command_run(Options *options)
{
    Job job;
    Error error;
    return job_open(&job, options, &error) && job_run(&job, &error) ? job_finish(&job)
                                                                    : complain(&error);
}
