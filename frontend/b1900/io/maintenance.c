/* The panel's LOAD and INC buttons, its lamps, and its ways to halt (manual, section 2, tables 2-2
 * to 2-5). They work on the processor that the DISPLAY switch selects. */
#include "frontend/b1900/exec/exec.h"
#include "frontend/b1900/io/panel.h"

void b1900_watch(Vm *vm)
{
    const State *master = master_of(vm);
    if (master->single_micro)
        b1900_halt(vm, "halted after a single micro");
    else if (state_of(vm)->a == master->switches / WORD_BITS)
        b1900_halt(vm, "halted: A equals the console switches");
}

static Reg selected_register(const State *master)
{
    return master->register_group << 2 | master->register_select;
}

static uint32_t *selected_pad(const Vm *vm)
{
    const State *master = master_of(vm);
    uint32_t side = master->register_select == SELECT_RIGHT_PAD ? PAD_B : 0;
    return &state_of(vm)->pad[side + master->register_group];
}

void b1900_show_register(Vm *vm)
{
    State *master = master_of(vm);
    unsigned selected = selected_processor(vm);
    if (master->register_select == SELECT_MEMORY || !selected_register(master))
        return;
    select_processor(vm, displayed_processor(master));
    master->lamps = master->register_select < SELECT_LEFT_PAD
                        ? b1900_peek(vm, selected_register(master))
                        : *selected_pad(vm);
    select_processor(vm, selected);
}

/* The bus takes nothing from a micro that has halted, so it must see the machine as running. */
static void load_bus(Vm *vm, Reg reg, uint32_t value)
{
    Stop stopped = (Stop)vm->core.stopped;
    vm->core.stopped = STOP_NONE;
    vm->core.time = vm_cycles(vm);
    b1900_write_rare(vm, reg, value);
    if (!vm->core.stopped)
        vm->core.stopped = stopped;
}

static void load_register(Vm *vm, Reg reg, uint32_t value)
{
    if (reg == R_DATA || reg == R_CMND)
        load_bus(vm, reg, value);
    else if (reg != R_INCN && reg != R_TAS && reg != R_CSW && reg != R_TIME)
        b1900_poke(vm, reg, value);
}

static void load_memory(Vm *vm, uint32_t group, uint32_t value)
{
    State *s = state_of(vm);
    uint32_t *lamps = &master_of(vm)->lamps;
    s->perm = s->perp = 0;
    /* clang-format off */
    switch (group) {
    case GROUP_CW:
    case GROUP_CW + 1:   b1900_write_cache(vm, s->a, value); break;
    case GROUP_CMR:      *lamps = b1900_read_cache(vm, s->a); break;
    case GROUP_CKR:      *lamps = b1900_read_cache_key(vm, s->a); break;
    case GROUP_CCLR:
    case GROUP_CCLR + 1: b1900_clear_cache(vm); break;
    case GROUP_SR16:     *lamps = b1900_read_field(vm, s->fa, WORD_BITS); break;
    case GROUP_SW16:     b1900_write_field(vm, s->fa, WORD_BITS, value); break;
    case GROUP_SR22:     *lamps = b1900_read_raw(vm, s->fa / WORD_BITS); break;
    case GROUP_SW22:     b1900_write_raw(vm, s->fa / WORD_BITS, value); break;
    case GROUP_SR24:     *lamps = b1900_read_field(vm, s->fa, WIDTH); break;
    case GROUP_SW24:     b1900_write_field(vm, s->fa, WIDTH, value); break;
    case GROUP_RELG:
    case GROUP_RELG + 1: *lamps = b1900_take_log(vm); break;
    default:             break; /* Stop on A needs no button. */
    }
    /* clang-format on */
}

void b1900_press_load(Vm *vm)
{
    const State *master = master_of(vm);
    select_processor(vm, displayed_processor(master));
    if (master->register_select == SELECT_MEMORY)
        load_memory(vm, master->register_group, master->switches);
    else if (master->register_select >= SELECT_LEFT_PAD)
        *selected_pad(vm) = master->switches;
    else
        load_register(vm, selected_register(master), master->switches);
    select_processor(vm, MASTER);
    b1900_show_register(vm);
}

void b1900_press_inc(Vm *vm)
{
    const State *master = master_of(vm);
    State *s = processor_of(vm, displayed_processor(master));
    uint32_t group = master->register_group;
    if (master->register_select != SELECT_MEMORY)
        return;
    if (group < GROUP_SA)
        s->a = (s->a + 1) & A_MASK;
    else if (group >= GROUP_SR16 && group < GROUP_RELG)
        s->fa = (s->fa + (group < GROUP_SR24 ? WORD_BITS : WIDTH)) & ALL;
}
