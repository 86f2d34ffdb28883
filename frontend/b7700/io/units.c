/* The units, their channels and their controls (chapter IV, section 3). */
#include "devices/host.h"
#include "devices/paper_reader.h"
#include "frontend/b7700/io/io.h"
#include "runtime/observer.h"

#include <string.h>

/* clang-format off */
#define DISK_BYTES ((uint64_t)(DISK_SEGMENTS + MAINTENANCE_SEGMENTS) * SEGMENT_BYTES)
#define TAPE(name) {name, "magnetic tape", UNIT_TAPE, &charset_ebcdic, 8, 48, false, 0}
#define SEVEN_TRACK(name) {name, "seven-track tape", UNIT_TAPE, &charset_bcl_external, 6, 48, false, 0}
#define PACK(name) \
    {name, "disk pack", UNIT_DISK, NULL, 8, 0, false, (uint64_t)PACK_TRACKS * PACK_TRACK_BYTES}
#define OPTIMISED(name) {name, "disk on the optimiser's exchange", UNIT_DISK, NULL, 8, 0, false, DISK_BYTES}
#define TERMINAL(name) {name, "terminal", UNIT_CONSOLE, &charset_ebcdic, 0, 0, false, 0}
const UnitInfo b7700_units[UNIT_COUNT] = {
    {"CR", "card reader (unit 10)", UNIT_READER, &charset_ebcdic, 0, 0, false, 0},
    {"CP", "card punch (unit 11)", UNIT_PUNCH, &charset_ebcdic, 0, 0, false, 0},
    {"LP", "line printer (unit 12)", UNIT_PRINTER, &charset_bcl_external, 0, 0, false, 0},
    {"SPO", "operator's console (unit 13)", UNIT_CONSOLE, &charset_ebcdic, 0, 0, false, 0},
    {"DK", "disk (unit 14)", UNIT_DISK, NULL, 8, 0, false, DISK_BYTES},
    TAPE("MT0"), TAPE("MT1"), TAPE("MT2"), TAPE("MT3"),
    {"PTR", "paper tape reader (unit 8)", UNIT_PAPER_READER, NULL, 8, 0, false, 0},
    {"PTP", "paper tape punch (unit 9)", UNIT_PAPER_PUNCH, NULL, 8, 0, false, 0},
    SEVEN_TRACK("ST0"), SEVEN_TRACK("ST1"),
    PACK("PK0"), PACK("PK1"), PACK("PK2"), PACK("PK3"),
    OPTIMISED("EU0"), OPTIMISED("EU1"),
    TERMINAL("TD0"), TERMINAL("TD1"), TERMINAL("TD2"), TERMINAL("TD3"),
    TERMINAL("TD4"), TERMINAL("TD5"), TERMINAL("TD6"), TERMINAL("TD7"),
};

/* A control, or a group of them on an exchange, and the units that it serves. */
typedef struct {
    unsigned first_unit, units, first_designate, first_channel, channels;
    Field position; /* where a CDL word chooses among the units; no width if it does not */
    bool (*perform)(Transfer *t);
    unsigned microseconds, frame_clocks;
    uint64_t (*clocks)(Vm *vm, unsigned unit, const Job *job); /* in place of those two */
} Control;

#define NO_CHOICE {0, 0}
#define BITS_39_4 {36, 4}
#define BITS_35_4 {32, 4}
static const Control controls[] = {
    {UNIT_CR,      1, 10, 10, 1, NO_CHOICE, b7700_read_card,     42857,      0, NULL},
    {UNIT_CP,      1, 11, 11, 1, NO_CHOICE, b7700_punch_card,   200000,      0, NULL},
    {UNIT_LP,      1, 12, 12, 1, NO_CHOICE, b7700_print,         54545,      0, NULL},
    {UNIT_SPO,     1, 13, 13, 1, BITS_39_4, b7700_converse,       1000,  16667, NULL},
    {UNIT_DK,      1, 14, 14, 1, NO_CHOICE, b7700_use_disk,      20000,     40, NULL},
    {UNIT_MT0,     1, 16, 16, 1, NO_CHOICE, b7700_use_tape,       5000,     80, NULL},
    {UNIT_MT0 + 1, 1, 17, 17, 1, NO_CHOICE, b7700_use_tape,       5000,     80, NULL},
    {UNIT_MT0 + 2, 1, 18, 18, 1, NO_CHOICE, b7700_use_tape,       5000,     80, NULL},
    {UNIT_MT0 + 3, 1, 19, 19, 1, NO_CHOICE, b7700_use_tape,       5000,     80, NULL},
    {UNIT_PTR,     1,  8,  8, 1, NO_CHOICE, b7700_read_paper,     1000,  16000, NULL},
    {UNIT_PTP,     1,  9,  9, 1, NO_CHOICE, b7700_punch_paper,    1000, 160000, NULL},
    {UNIT_ST0,     2, 48,  1, 2, BITS_35_4, b7700_use_tape,          0,      0, b7700_seven_track_clocks},
    {UNIT_PK0, PACKS, 56, 24, 2, BITS_39_4, b7700_use_pack,          0,      0, b7700_pack_clocks},
    {UNIT_EU0,     2, 64, 30, 2, BITS_39_4, b7700_use_disk,          0,      0, b7700_turning_disk_clocks},
    {UNIT_TD0, TERMINALS, 32, 15, 1, BITS_39_4, b7700_converse,   1000,  66667, NULL},
};
/* clang-format on */

static const Control *control_of(unsigned unit)
{
    const Control *control = controls;
    while (unit - control->first_unit >= control->units)
        control++;
    return control;
}

unsigned b7700_designate(unsigned unit)
{
    const Control *control = control_of(unit);
    return control->first_designate + unit - control->first_unit;
}

bool b7700_reaches(const Vm *vm, const Iom *iom, unsigned unit)
{
    return unit != NO_UNIT && (!number_of_iom(vm, iom) || b7700_units[unit].kind == UNIT_TAPE ||
                               b7700_units[unit].kind == UNIT_DISK);
}

unsigned b7700_unit_designated(const Vm *vm, const Iom *iom, unsigned designate)
{
    for (const Control *control = controls; control < controls + LENGTH(controls); control++)
        if (designate - control->first_designate < control->units &&
            b7700_reaches(vm, iom, control->first_unit))
            return control->first_unit + designate - control->first_designate;
    return NO_UNIT;
}

unsigned b7700_unit_chosen(unsigned unit, Word cdl)
{
    const Control *control = control_of(unit);
    unsigned position = get32(cdl, control->position);
    return position < control->units ? control->first_unit + position : NO_UNIT;
}

unsigned b7700_unit_on_channel(unsigned channel, Word cdl)
{
    for (const Control *control = controls; control < controls + LENGTH(controls); control++) {
        if (channel - control->first_channel < control->channels) {
            unsigned chosen = b7700_unit_chosen(control->first_unit, cdl);
            return chosen == NO_UNIT ? control->first_unit : chosen;
        }
    }
    return NO_UNIT;
}

bool b7700_is_ready(const Vm *vm, unsigned unit)
{
    if (unit >= UNIT_TD0)
        return unit - UNIT_TD0 < switches_of(vm)->terminals;
    if (unit == UNIT_PTR) /* It can still rewind from the end of its tape. */
        return paper_is_mounted(vm, unit);
    return unit_ready(vm, unit) && !(is_pack(unit) && pack_of(vm, unit)->off_line);
}

uint64_t b7700_job_clocks(Vm *vm, unsigned unit, const Job *job)
{
    const Control *control = control_of(unit);
    unsigned chosen = b7700_unit_chosen(unit, job->cdl);
    if (!b7700_is_ready(vm, chosen) || is_test(job))
        return ANSWER_CLOCKS;
    if (control->clocks)
        return unit_time(vm, chosen, control->clocks(vm, chosen, job));
    return unit_time(vm, chosen,
                     (uint64_t)control->microseconds * MILLISECOND / 1000 +
                         b7700_buffer_frames(job) * control->frame_clocks);
}

static void note_transfer(const Transfer *t)
{
    static const StatusName names[] = {{RESULT_BAD_CDL, "no such operation"},
                                       {RESULT_BAD_IOCW, "bad control word"},
                                       {RESULT_TWO_BITS, "uncorrectable memory error"},
                                       {RESULT_DISPARITY, "memory parity error"},
                                       {RESULT_NO_MEMORY, "no such memory"},
                                       {RESULT_PROTECTED, "memory is protected"},
                                       {RESULT_NOT_READY, "not ready"},
                                       {RESULT_BUSY, "busy"},
                                       {0, NULL}};
    char operation[48], result[96];
    status_in_words(t->result, RESULT_EXCEPTION, names, result, sizeof result);
    if (t->result & RESULT_EXCEPTION && !strcmp(result, "done"))
        snprintf(result, sizeof result, "the unit's own exception %05X",
                 get32(t->result, FIELD(16, 17)));
    snprintf(operation, sizeof operation, "%s (operation %02X)",
             t->operation == CDL_TEST    ? "test"
             : t->job->iocw & IOCW_INPUT ? "read"
                                         : "write or control",
             t->operation);
    bool not_ready = (t->result & RESULT_NOT_READY) == RESULT_NOT_READY && t->operation != CDL_TEST;
    vm_note_transfer(t->vm, &(TransferNote){t->unit, operation, result, not_ready});
}

Word b7700_do_job(Vm *vm, unsigned unit, const Job *job)
{
    const Control *control = control_of(unit);
    Transfer t = {.vm = vm,
                  .unit = b7700_unit_chosen(unit, job->cdl),
                  .operation = is_test(job) ? CDL_TEST : get32(job->cdl, CDL_OPERATION),
                  .job = job};
    /* A single line control answers even for a terminal that is not there. */
    if (!b7700_is_ready(vm, t.unit) && control->perform != b7700_converse)
        t.result = RESULT_NOT_READY;
    else if ((job->iocw & (IOCW_ASCII | IOCW_TRANSLATE | IOCW_EIGHT)) == IOCW_ASCII)
        t.result = RESULT_BAD_IOCW;
    else if (!control->perform(&t) && t.operation != CDL_TEST)
        t.result = RESULT_BAD_CDL;
    if (t.frames.failed)
        vm_stop(vm, STOP_INTERNAL, "out of memory");
    buffer_free(&t.frames);
    if (vm_hears_transfers(vm))
        note_transfer(&t);
    return t.result | b7700_progress(&t);
}
