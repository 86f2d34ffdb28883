/* The registers and micros that reach beyond the processor's own logic. */
#include "frontend/b1900/exec/registers.h"
#include "frontend/b1900/io/io.h"

static uint32_t time_at(const State *s, uint64_t clock)
{
    return (clock / TIME_CLOCKS - s->time_zero) & ALL;
}

static Cpu cpu_of(Vm *vm)
{
    unsigned processor = selected_processor(vm);
    State *s = state_of(vm);
    return (Cpu){vm, s, vm->memory, processor, vm->core.processor[processor].cycles, .a = s->a};
}

uint32_t b1900_read_rare(Vm *vm, Reg reg)
{
    const State *s = state_of(vm), *master = master_of(vm);
    /* clang-format off */
    switch (reg) {
    case R_PERM: return s->perm;
    case R_PERP: return s->perp;
    case R_INCN: return s->incn;
    case R_MSSW: return s->mssw | identity_of(selected_processor(vm), master->b_is_master);
    case R_CSW:  return master->switches;
    case R_MAXS: return maxs_of(master->words);
    case R_TIME: return time_at(s, vm_now(vm));
    case R_U:    return b1900_read_cassette(vm);
    case R_DATA: return b1900_bus_read(vm);
    default:     return 0; /* CMND is only a sink */
    }
    /* clang-format on */
}

/* Any error sets CD(3), and those of the processor itself halt it at once. */
static void raise_errors(Vm *vm, Reg reg, uint32_t value)
{
    State *s = state_of(vm);
    *(reg == R_PERM ? &s->perm : &s->perp) = value;
    s->cd |= value ? CD_ERROR : 0;
    if (reg == R_PERM ? value & PERM_TIME_OUT : value)
        vm_stop(vm, STOP_FAULT, "error halt: %s is %X", b1900_register_names[reg], value);
}

void b1900_write_rare(Vm *vm, Reg reg, uint32_t value)
{
    State *s = state_of(vm);
    switch (reg) {
    case R_CC:
        b1900_set_cc(vm, value % 16);
        break;
    case R_PERM:
    case R_PERP:
        raise_errors(vm, reg, value % (reg == R_PERM ? 16 : 8));
        break;
    case R_MSSW:
        s->mssw = value % 4;
        s->frozen &= micro_source(s) == SOURCE_FROZEN;
        break;
    case R_TIME:
        s->time_zero = vm_now(vm) / TIME_CLOCKS;
        break;
    case R_DATA:
        b1900_bus_write(vm, value);
        break;
    case R_CMND:
        b1900_bus_command(vm, value);
        break;
    default: /* the rest are only sources, and nothing takes the value */
        break;
    }
}

uint32_t b1900_peek(const Vm *vm, Reg reg)
{
    const State *s = state_of(vm);
    Vm copy = *vm;
    Cpu cpu = cpu_of(&copy);
    return reg == R_TAS                  ? s->tas
           : reg == R_TIME               ? time_at(s, vm_cycles(vm))
           : reg == R_U || reg == R_DATA ? 0
                                         : read_register(&cpu, reg, s->pending);
}

void b1900_poke(Vm *vm, Reg reg, uint32_t value)
{
    State *s = state_of(vm);
    Cpu cpu = cpu_of(vm);
    /* clang-format off */
    switch (reg) {
    case R_A:    s->a = value / WORD_BITS; break;
    case R_M:    s->pending = value & WORD_MASK; break;
    case R_TAS:  s->tas = value; break;
    case R_CSW:  master_of(vm)->switches = value; break;
    case R_INCN: s->incn = value; break;
    case R_PERM: s->perm = value % 16; break;
    case R_PERP: s->perp = value % 8; break;
    case R_TIME: s->time_zero = (vm_cycles(vm) / TIME_CLOCKS - value) & ALL; break;
    default:     write_register(&cpu, reg, value); break;
    }
    /* clang-format on */
}

void b1900_undefined(Vm *vm, uint32_t micro)
{
    const State *s = state_of(vm);
    uint32_t at = s->mtr || s->frozen ? s->a : (s->a - 1) & A_MASK;
    if (op_of(micro) == OP_UNDEFINED)
        vm_stop(vm, STOP_FAULT, "undefined micro %04X at word %05X%s", micro, at,
                micro == 2 ? ": the B1900 has no control memory to overlay" : "");
    else
        vm_stop(vm, STOP_FAULT, "undefined variant of %s in micro %04X at word %05X",
                b1900_op_names[op_of(micro) - 1], micro, at);
}

static void normalize(Vm *vm)
{
    State *s = state_of(vm);
    uint32_t fl = get32(s->fb, FB_FL), shifts = 0;
    for (; shifts < fl && !box_msbx(s) && s->general[X]; shifts++)
        s->general[X] = s->general[X] << 1 & ALL;
    if (!s->general[X])
        shifts = fl;
    s->fb -= shifts;
    charge(vm, shifts);
}

/* The slave halts alone, and the master's halt is the machine's. */
static void halt(Vm *vm)
{
    if (selected_processor(vm) == SLAVE)
        vm_set_running(vm, SLAVE, false);
    else
        b1900_halt(vm, "halted");
}

void b1900_execute_rare(Vm *vm, uint32_t micro)
{
    State *s = state_of(vm);
    /* clang-format off */
    switch (b1900_is_defined(micro) ? op_of(micro) : OP_UNDEFINED) {
    case OP_DIAGNOSE:    b1900_diagnose(vm, micro); break;
    case OP_DISPATCH:    b1900_dispatch(vm, micro); break;
    case OP_CASSETTE:    b1900_control_cassette(vm, get32(micro, F_NIBBLE)); break;
    case OP_CACHE:       b1900_cache_micro(vm, micro); break;
    case OP_HALT:        halt(vm); break;
    case OP_NORMALIZE:   normalize(vm); break;
    case OP_CLEAR_CACHE: b1900_clear_cache(vm); break;
    case OP_LAMPS:       master_of(vm)->lamps = s->general[X]; break;
    default:             b1900_undefined(vm, micro); break;
    }
    /* clang-format on */
}
