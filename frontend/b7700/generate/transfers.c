/* The transfers that go on beside a generated program: queues of jobs for units of every kind, on
 * one IOM or several. What they read lands on the program's data, and their ends interrupt it. */
#include "devices/console.h"
#include "frontend/b7700/generate/generate.h"
#include "frontend/b7700/io/queue.h"

/* The job map. Each IOM has a home and a status queue, and perhaps a unit table of its own. */
enum {
    HOMES = 0x3000,
    HOME_WORDS = 8,
    STATUS_QUEUES = 0x3040,
    TABLES = 0x3080,
    TABLE_WORDS = 0x80,
    HEADS = 0x3400,
    BLOCKS = 0x3600,
    BLOCK_WORDS = 6
};

enum {
    OPTIMISER_QUEUE = 70,
    LATEST_END = 20000 /* A unit's first job is hurried, so that it ends while the program runs. */
};

typedef struct {
    Writer *w;
    Vm *vm;
    uint32_t block; /* the next that is free */
} Map;

/* Most are operations of the unit's own control. */
static unsigned any_operation(Writer *w, unsigned unit)
{
    static const uint8_t operations[][4] = {[UNIT_READER] = {0x20, 0x21, 0x22, 0x22},
                                            [UNIT_PUNCH] = {0x23, 0x24, 0x25, 0x25},
                                            [UNIT_PRINTER] = {0x10, 0x10, 0x10, 0x11},
                                            [UNIT_CONSOLE] = {0x32, 0x32, 0x34, 0x34},
                                            [UNIT_TAPE] = {0x06, 0x06, 0x02, 0x03},
                                            [UNIT_DISK] = {0x50, 0x50, 0x51, 0x51},
                                            [UNIT_PAPER_READER] = {0x40, 0x40, 0x40, 0x41},
                                            [UNIT_PAPER_PUNCH] = {0x48, 0x48, 0x48, 0x48}};
    unsigned choice = below(w, 16);
    return choice == 0   ? below(w, 0x60)
           : choice == 1 ? CDL_TEST
                         : operations[b7700_units[unit].kind][below(w, 4)];
}

/* Where units share a control, each has this field to choose one. */
static Word any_cdl(Writer *w, unsigned unit)
{
    Word cdl = placed(CDL_OPERATION, any_operation(w, unit));
    if (b7700_units[unit].kind == UNIT_DISK)
        cdl |= to_decimal(below(w, 2000)) | (is_pack(unit) ? below(w, 2) * BIT(32) : 4 << 28);
    for (unsigned place = 0; place < 256; place++)
        if (b7700_unit_chosen(unit, with(cdl, FIELD(39, 8), place)) == unit)
            return cdl | placed(FIELD(39, 8), place);
    return cdl;
}

static void add_job(Map *map, const Iom *iom, unsigned unit, unsigned queue)
{
    Writer *w = map->w;
    Word *block = &w->memory[map->block];
    block[IOCB_NEXT] = below(w, 2) * INTERRUPT;
    block[IOCB_BUFFER] = placed(BUFFER_WORDS, 1 + below(w, 4)) | (DATA + below(w, DATA_WORDS));
    block[IOCB_IOCW] = (below(w, 4) ? IOCW_EIGHT : IOCW_TRANSLATE) | below(w, 2) * IOCW_PROTECT |
                       (below(w, 4) ? 0 : placed(IOCW_TAGS, below(w, 4)));
    block[IOCB_CDL] = any_cdl(w, unit);
    b7700_enqueue(map->vm, iom, queue, map->block);
    map->block += BLOCK_WORDS;
}

static void mount(Vm *vm, unsigned unit)
{
    static const char text[] = "TEXT THAT LANDS ON THE DATA\n0123456789\n";
    UnitKind kind = b7700_units[unit].kind;
    Error error;
    if (kind == UNIT_CONSOLE)
        console_type(vm, unit, text, &error);
    else
        unit_attach_bytes(vm, unit, text,
                          kind == UNIT_READER || kind == UNIT_PAPER_READER ? sizeof text - 1 : 0,
                          &error);
    if (is_pack(unit))
        pack_of(vm, unit)->used = true;
}

/* Units on an exchange have few channels between them, so that some must wait. */
static void start_queue(Map *map, Iom *iom, unsigned unit)
{
    Writer *w = map->w;
    bool is_optimised = iom->optimiser_on && unit >= UNIT_EU0 && unit < UNIT_TD0;
    unsigned designate = b7700_designate(unit), queue = is_optimised ? OPTIMISER_QUEUE : designate;
    w->memory[iom->table + queue] |=
        (is_optimised ? OPTIMISED : EXCHANGE) | (is_pack(unit) ? DISK_PACK : 0) |
        placed(CHANNEL, 4 + 4 * below(w, 4)) | placed(LAST_CHANNEL, below(w, 2));
    mount(map->vm, unit);
    for (unsigned jobs = 1 + below(w, 3); jobs > 0; jobs--)
        add_job(map, iom, unit, queue);
    if (below(w, 6)) {
        b7700_start_unit(map->vm, iom, queue, true);
        if (units_of(map->vm)->job[unit].busy)
            vm_schedule(map->vm, unit_event(unit), 1 + below(w, LATEST_END));
    } else {
        w->memory[iom->home] = LOCKED | placed(HOME_CODE, START_IO) | placed(HOME_UNIT, queue);
        vm_schedule(map->vm, home_event(number_of_iom(map->vm, iom)), 1 + below(w, LATEST_END));
    }
}

void b7700_start_queues(Writer *w, Vm *vm)
{
    State *state = vm->state;
    Map map = {w, vm, BLOCKS};
    unsigned ioms = below(w, 2) ? 1 : 1 + below(w, REQUESTORS - state->processors);
    state->switches.further_ioms = ioms - 1;
    state->switches.terminals = below(w, 4) ? TERMINALS : below(w, TERMINALS);
    state->switches.optimiser = below(w, 2);
    for (unsigned i = 0; i < ioms; i++) {
        state->iom[i] = (Iom){.home = i ? HOMES + i * HOME_WORDS : 0,
                              .table = TABLES + below(w, 2) * i * TABLE_WORDS,
                              .heads = HEADS,
                              .status_queue = STATUS_QUEUES + i,
                              .optimiser_on = state->switches.optimiser};
        w->memory[STATUS_QUEUES + i] = placed(PROCESSOR, 1 + below(w, state->processors));
    }
    for (unsigned unit = 0; unit < UNIT_COUNT; unit++) {
        Iom *iom = &state->iom[below(w, ioms)];
        if (!below(w, 5))
            start_queue(&map, b7700_reaches(vm, iom, unit) ? iom : &state->iom[0], unit);
    }
}
