/* Lockstep on generated programs. A seed and a program's number fix that program, and the steps at
 * which its regions are installed. */
#ifndef CORELIFT_VALIDATE_CAMPAIGN_H
#define CORELIFT_VALIDATE_CAMPAIGN_H

#include "frontend/habits.h"
#include "validate/lockstep.h"
#include "validate/schedule.h"

#include <jansson.h>

enum {
    CAMPAIGN_VERSION = 1,
    SCREENED_STEPS = 600 /* A program is chosen by so many, and its operations are counted. */
};

typedef struct {
    uint64_t seed;
    int focus;             /* an opcode that programs should reach, or -1 */
    bool unshrunk;         /* leave a failing program as it is */
    bool unnarrowed;       /* and do not look for the operation either */
    bool without_prefixes; /* See EngineOptions.keep_prefixes. */
    unsigned optimised_percent;
    Lockstep lockstep;
    Vm *program, *donor;
    Habits habits; /* These three are of the present program. */
    Schedule plan;
    unsigned optimised_regions;
    uint64_t steps, done, life; /* to run; run, with upsets; run before it stopped or went idle */
    json_t *summary; /* counts by name, so that those of several campaigns can be added */
    char *schedule;  /* of the program that failed: when each region came and went */
    size_t words[2]; /* of that program, before and after it was shrunk */
} Campaign;

bool campaign_open(Campaign *campaign, const Machine *machine, EngineKind engine, uint64_t seed,
                   Error *error);
void campaign_close(Campaign *campaign);
/* Runs one program. If lockstep.differs afterwards, the program has been shrunk and the difference
 * narrowed. */
bool campaign_try(Campaign *campaign, uint64_t number, Error *error);

/* choose.c */
/* Leaves the program in campaign->program, and sets its habits, its plan and its steps. */
bool campaign_choose(Campaign *campaign, uint64_t seed, Error *error);
void campaign_generate(Vm *vm, uint64_t seed);
Limits campaign_limits(const Vm *vm, uint64_t steps);

/* summary.c */
json_t *summary_create(const Machine *machine);
/* Adds to the count `name` in the object `group`, or at the top if that is NULL. */
void summary_count(json_t *summary, const char *group, const char *name, uint64_t count);
uint64_t summary_get(const json_t *summary, const char *name);
/* Adds `other`, which must be a summary of the same machine, and of other programs. */
bool summary_merge(json_t *summary, const json_t *other, Error *error);
void summary_print(const json_t *summary, FILE *out);

#endif
