/* The register matrix. The cassette and the error registers are left to the interpreter. */
#include "frontend/b1900/lift/lift.h"

#define TAS STATE(tas, WIDTH)
#define TOP STATE(top, 5)

static Value pop(Lift *l)
{
    Ir *ir = l->ir;
    Value value = ir_get(ir, TAS), top = ir_get(ir, TOP);
    ir_set(
        ir, TAS,
        ir_assume_bits(ir, ir_load(ir, ir_addi(ir, top, base_of(l->lifter->cpu) + STACK)), WIDTH));
    ir_set(ir, TOP, ir_subi(ir, top, 1));
    return value;
}

static void push(Lift *l, Value value)
{
    Ir *ir = l->ir;
    ir_set(ir, TOP, ir_addi(ir, ir_get(ir, TOP), 1));
    ir_store(ir, ir_addi(ir, ir_get(ir, TOP), base_of(l->lifter->cpu) + STACK), ir_get(ir, TAS));
    ir_set(ir, TAS, value);
}

/* Finds where the state holds a register that is plain storage. Returns false for any other. */
static bool find_storage(const Lift *l, Reg reg, IrRegister *whole, Field *field)
{
    *field = is_four_bit_register(reg) ? (Field){0, 4} : (Field){0, WIDTH};
    /* clang-format off */
    switch (reg) {
    case T_NIBBLES:  *whole = general_register(l, T); *field = nibble_field(reg); return true;
    case L_NIBBLES:  *whole = general_register(l, L); *field = nibble_field(reg); return true;
    case FB_NIBBLES: *whole = FB; *field = nibble_field(reg); return true;
    case R_FL:       *whole = FB; *field = FB_FL; return true;
    case R_X: case R_Y: case R_T:
    case R_L:        *whole = general_register(l, reg >> 2); return true;
    case R_FA:       *whole = FA; return true;
    case R_FB:       *whole = FB; return true;
    case R_BR:       *whole = STATE(br, WIDTH); return true;
    case R_LR:       *whole = STATE(lr, WIDTH); return true;
    case R_CA:       *whole = STATE(ca, 4); return true;
    case R_CB:       *whole = STATE(cb, 4); return true;
    case R_CC:       *whole = STATE(cc, 4); return true;
    case R_CD:       *whole = STATE(cd, 4); return true;
    default:         return false;
    }
    /* clang-format on */
}

static Value time_counted(Lift *l)
{
    return ir_divi(l->ir, lift_now(l->lifter), TIME_CLOCKS);
}

static uint32_t identity(Lift *l)
{
    return identity_of(l->lifter->cpu, lift_setup(l->lifter, SHARED(b_is_master, 1)));
}

Value b1900_lift_read(Lift *l, Reg reg, uint32_t wanted)
{
    Ir *ir = l->ir;
    IrRegister whole;
    Field field;
    if (find_storage(l, reg, &whole, &field))
        return ir_field(ir, ir_get(ir, whole), field);
    /* clang-format off */
    switch (reg) {
    case R_A:    return ir_muli(ir, b1900_lift_own_address(l, l->a), WORD_BITS);
    case R_M:    return ir_const(ir, l->micro);
    case R_TAS:  return pop(l);
    case R_CP:   return ir_or(ir, ir_placed(ir, CP_CYF, ir_get(ir, CARRY)), ir_get(ir, MODE));
    case R_PERM: return ir_get(ir, STATE(perm, 4));
    case R_PERP: return ir_get(ir, STATE(perp, 3));
    case R_INCN: return ir_get(ir, INCN);
    case R_MSSW: return ir_ori(ir, ir_get(ir, STATE(mssw, 2)), identity(l));
    case R_CSW:  return ir_get(ir, SHARED(switches, WIDTH));
    case R_MAXS: return ir_const(ir, maxs_of(lift_setup(l->lifter, WORDS)));
    case R_TIME: return ir_andi(ir, ir_sub(ir, time_counted(l), ir_get(ir, TIME_ZERO)), ALL);
    case R_DATA: return b1900_lift_bus_read(l);
    case R_U:    ir_decline(ir); return ir_const(ir, 0);
    case R_CMND:
    case NULLS:  return ir_const(ir, 0);
    default:     return b1900_lift_box(l, reg, wanted);
    }
    /* clang-format on */
}

void b1900_lift_write(Lift *l, Reg reg, Value value)
{
    Ir *ir = l->ir;
    IrRegister whole;
    Field field;
    if (reg == R_CC)
        b1900_lift_guard_cc(l, value);
    if (find_storage(l, reg, &whole, &field))
        lift_set_field(ir, whole, field, value);
    switch (reg) {
    case R_BR:
    case R_LR:
        b1900_lift_span(l);
        break;
    case R_A:
        l->next = ir_extract(ir, value, WORD_SHIFT, KEY_A.width);
        ir_charge(ir, JUMP_CLOCKS);
        break;
    case R_M:
        l->pending = value;
        break;
    case R_TAS:
        push(l, value);
        break;
    case R_CP:
        ir_set(ir, MODE, value);
        ir_set(ir, CARRY, ir_field(ir, value, CP_CYF));
        break;
    case R_TIME:
        ir_set(ir, TIME_ZERO, time_counted(l));
        break;
    case R_DATA:
        b1900_lift_bus_write(l, value);
        break;
    case R_CMND:
        b1900_lift_bus_command(l, value);
        break;
    case R_PERM:
    case R_PERP:
    case R_MSSW:
        ir_decline(ir);
        break;
    default:
        break;
    }
}
