/* How the `jit` engine is set up for one generated program. A seed fixes it, and so the steps at
 * which that program's regions come and go. */
#ifndef CORELIFT_VALIDATE_SCHEDULE_H
#define CORELIFT_VALIDATE_SCHEDULE_H

#include "runtime/jit/options.h"

typedef struct {
    uint64_t seed;
    bool shipped_policy; /* Every rule applies, with shorter waits. Otherwise it never backs off. */
    bool is_piecemeal;   /* Its recordings are short, so it has many small regions. */
    int64_t recording;
    size_t cache_bytes;
    bool optimises;  /* Its regions go on to the second tier. */
    bool light_llvm; /* See EngineOptions. */
} Schedule;

Schedule schedule_draw(uint64_t seed, unsigned optimised_percent);
void schedule_apply(const Schedule *schedule, EngineOptions *options);

#endif
