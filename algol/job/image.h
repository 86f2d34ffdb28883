/* An ALGOL job in a core image or a snapshot: the lines that begin `algol` (docs/formats.md). */
#ifndef CORELIFT_ALGOL_JOB_IMAGE_H
#define CORELIFT_ALGOL_JOB_IMAGE_H

#include "algol/algol.h"

/* Reads any core image. job->target stays NULL unless it holds a job. */
bool job_image_read(Text *text, Program *program, AlgolJob *job, Error *error);
/* Adds the job's lines, which follow its Program's. A snapshot has the disk and the data already,
 * so it does not want the `whole` job. */
void job_image_write(const AlgolJob *job, bool whole, Buffer *out);

#endif
