/* When to learn the targets of computed jumps.
 *
 * A recording sees only a few of them, and compiled code notes none. So now and then a rehearsal
 * starts from such a jump. While those find many targets that are new, one follows at each sample.
 * If the program then has more than the host can predict as indirect jumps, its regions are joined
 * again, and compare each jump's key with its targets (RegionPlan.compares_targets). */
#include "runtime/jit/policy/rules.h"

bool policy_wants_survey(Policy *policy, bool is_at_jump, uint64_t translated_steps)
{
    Survey *survey = &policy->survey;
    bool is_due =
        survey->is_under_way ||
        (is_at_jump && translated_steps >= 2 * survey->step + scaled(policy, SURVEY_STEPS));
    if (!is_due || (policy->budget.nanoseconds <= 0 && is_thrifty(policy)))
        return false;
    survey->step = translated_steps;
    return true;
}

void policy_note_rehearsal(Policy *policy, unsigned new_targets)
{
    Survey *survey = &policy->survey;
    survey->found += new_targets;
    survey->lately_found = survey->lately_found * (SURVEY_MEMORY - 1) / SURVEY_MEMORY + new_targets;
    survey->is_under_way =
        survey->lately_found >= (survey->is_under_way ? FEWEST_NEW_TARGETS : PROMISING_TARGETS);
    if (survey->is_under_way || survey->found < scaled(policy, MANY_TARGETS))
        return;
    survey->found = 0;
    survey->ended_at = ++policy->generation;
}

/* No generated program has so many, so half of the seeded runs compare from the start. */
bool policy_compares_targets(const Policy *policy)
{
    return policy->survey.ended_at || policy->options->install_seed & 2;
}
