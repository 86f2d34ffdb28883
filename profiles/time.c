/* The guest's time, in seconds. What a saved profile does not say of it is taken from the machine.
 */
#include "frontend/machines.h"
#include "profiles/formats.h"

static const Machine *machine_of(const json_t *profile)
{
    Error unheard;
    return machine_find(text_in(profile, "machine"), &unheard);
}

uint64_t clock_rate(const json_t *profile)
{
    uint64_t rate = count_in(profile, "cycles_per_second");
    return rate || !machine_of(profile) ? rate : machine_of(profile)->cycles_per_second;
}

double seconds_of(const json_t *profile, uint64_t cycles)
{
    uint64_t rate = clock_rate(profile);
    return rate ? (double)cycles / (double)rate : 0;
}

double elapsed_seconds(const json_t *profile)
{
    uint64_t first = count_in(profile, "first_cycle"), last = count_in(profile, "cycles");
    return seconds_of(profile, last > first ? last - first : 0);
}

const char *timing_estimate(const json_t *profile)
{
    const Machine *machine = machine_of(profile);
    if (json_object_get(profile, "timing_estimate") || !machine || !machine->timing_estimate)
        return text_in(profile, "timing_estimate");
    return machine->timing_estimate;
}

void describe_time(const json_t *profile, Buffer *out)
{
    buffer_printf(out, "%.6f s on the %s, at %.4g MHz", elapsed_seconds(profile),
                  text_in(profile, "machine"), (double)clock_rate(profile) / 1e6);
    if (*timing_estimate(profile))
        buffer_printf(out, "; an estimate, since %s", timing_estimate(profile));
}

void start_heading(const ProfileStyle *style, Buffer *out)
{
    buffer_add_byte(out, '\n');
    if (style->seconds)
        buffer_printf(out, "%*s ", SECONDS_WIDTH - 1, "seconds");
}

void start_row(const json_t *profile, const ProfileStyle *style, uint64_t cycles, Buffer *out)
{
    if (style->seconds)
        buffer_printf(out, "%*.6f ", SECONDS_WIDTH - 1, seconds_of(profile, cycles));
}
