/* The lifter's choice of micro, and the simple ones. What was moved to M is part of the key, so an
 * indexed branch is one computed jump to code in which the ORed micro is a constant. */
#include "frontend/b1900/lift/lift.h"
#include "runtime/observer.h"

#include "frontend/b1900/io/panel.h"

static Value read_pad(Lift *l, uint32_t index)
{
    ir_charge(l->ir, l->pad_busy ? PAD_WAIT_CLOCKS : 0);
    l->pad_busy = false;
    return ir_get(l->ir, pad_register(l, index));
}

static void write_pad(Lift *l, uint32_t index, Value value)
{
    ir_set(l->ir, pad_register(l, index), value);
    l->writes_pad = true;
}

static void move_pad(Lift *l)
{
    Reg reg = get32(l->micro, F_REGISTER);
    if (get(l->micro, F_FROM_PAD))
        b1900_lift_write(l, reg, read_pad(l, get32(l->micro, F_PAD_WORD)));
    else
        write_pad(l, get32(l->micro, F_PAD_WORD), b1900_lift_read(l, reg, ALL));
}

static void manipulate(Lift *l)
{
    static const IrOp ops[] = {IR_OR, IR_AND, IR_OR, IR_XOR, IR_ADD, IR_ADD, IR_SUB, IR_SUB};
    Ir *ir = l->ir;
    uint32_t variant = get32(l->micro, F_VARIANT);
    Value value = ir_const(ir, get(l->micro, F_NIBBLE));
    if (variant != MANIPULATE_SET)
        value =
            ir_binary(ir, ops[variant], b1900_lift_read(l, nibble_register(l->micro), ALL), value);
    if (variant == MANIPULATE_INC_TEST || variant == MANIPULATE_DEC_TEST)
        l->taken = ir_gti(ir, value, NIBBLE_MASK);
    b1900_lift_write(l, nibble_register(l->micro), ir_andi(ir, value, NIBBLE_MASK));
}

static void test_bit(Lift *l, bool wanted)
{
    uint32_t bit = get32(l->micro, F_BIT);
    Value value =
        ir_extract(l->ir, b1900_lift_read(l, nibble_register(l->micro), 1u << bit), bit, 1);
    l->taken = wanted ? value : ir_not(l->ir, value);
    l->distance = test_distance(l->micro);
}

static void skip_when(Lift *l)
{
    Ir *ir = l->ir;
    uint32_t k = get32(l->micro, F_NIBBLE), test = get32(l->micro, F_VARIANT) % SKIP_FALSE;
    Value value = b1900_lift_read(l, nibble_register(l->micro),
                                  test == SKIP_ANY || test == SKIP_ALL ? k : ALL);
    Value holds = test == SKIP_ANY
                      ? ir_nei(ir, ir_andi(ir, value, k), 0)
                      : ir_eqi(ir, test == SKIP_EQUAL ? value : ir_andi(ir, value, k), k);
    l->taken = get(l->micro, F_VARIANT) >= SKIP_FALSE ? ir_not(ir, holds) : holds;
    if (test == SKIP_ALL_CLEAR && ir_expect(ir, holds, GUARD_SKIP_THAT_CLEARS))
        b1900_lift_write(l, nibble_register(l->micro), ir_andi(ir, value, ~k));
}

/* Shifts or rotates a value of `width` bits. A rotation must be by at most the width. */
static Value shifted(Ir *ir, Value value, unsigned width, Value by, bool rotate, bool right)
{
    Value rest = ir_sub(ir, ir_const(ir, width), by);
    Value moved = ir_binary(ir, right ? IR_SHR : IR_SHL, value, by);
    if (rotate)
        moved = ir_or(ir, moved, ir_binary(ir, right ? IR_SHL : IR_SHR, value, rest));
    return ir_andi(ir, moved, ones(width));
}

static void shift_t(Lift *l)
{
    Ir *ir = l->ir;
    bool rotate = get(l->micro, F_ROTATE_T);
    Value by = b1900_lift_count_of(l), t = ir_get(ir, general_register(l, T));
    if (rotate && ir_is_const(ir, by))
        by = ir_remi(ir, by, WIDTH);
    b1900_lift_write(l, get32(l->micro, F_REGISTER), shifted(ir, t, WIDTH, by, rotate, false));
}

static void extract(Lift *l)
{
    Ir *ir = l->ir;
    Value by = ir_const(ir, get(l->micro, F_POSITION) % WIDTH);
    Value value = shifted(ir, ir_get(ir, general_register(l, T)), WIDTH, by, true, false);
    ir_set(ir, general_register(l, get(l->micro, F_EXTRACTED)),
           ir_andi(ir, value, ones(get32(l->micro, F_COUNT))));
}

static void shift_serially(Lift *l, bool pair)
{
    Ir *ir = l->ir;
    IrRegister low = general_register(l, pair || get(l->micro, F_USE_Y) ? Y : X);
    uint32_t by = get32(l->micro, pair ? F_LONG_COUNT : F_COUNT), width = pair ? 2 * WIDTH : WIDTH;
    bool rotate = get(l->micro, F_ROTATE);
    by = by ? by : b1900_lift_is_decimal(l) ? 4 : 1;
    Value value = ir_get(ir, low);
    if (pair)
        value = ir_or(ir, ir_shli(ir, ir_get(ir, general_register(l, X)), WIDTH), value);
    value = shifted(ir, value, width, ir_const(ir, rotate ? by % width : by), rotate,
                    get(l->micro, F_RIGHT));
    ir_set(ir, low, value);
    if (pair)
        ir_set(ir, general_register(l, X), ir_shri(ir, value, WIDTH));
    ir_charge(ir, by);
}

static void clear(Lift *l)
{
    static const Reg cleared[] = {R_CP, R_FU, R_FL, R_FA, R_X, R_Y, R_T, R_L};
    for (unsigned i = 0; i < LENGTH(cleared); i++)
        if (l->micro >> i & 1)
            b1900_lift_write(l, cleared[i], ir_const(l->ir, 0));
}

/* Lifts 7D, which exchanges F with the scratchpad, and its two halves, 4E and 5E. */
static void exchange(Lift *l, Op op)
{
    uint32_t to = get32(l->micro, F_NIBBLE);
    uint32_t from = op == OP_EXCHANGE ? get32(l->micro, F_HIGH_NIBBLE) : to;
    Value fa = ir_get(l->ir, FA), fb = ir_get(l->ir, FB);
    if (op != OP_STORE_F) {
        ir_set(l->ir, FA, read_pad(l, from));
        ir_set(l->ir, FB, read_pad(l, PAD_B + from));
    }
    if (op != OP_LOAD_F) {
        write_pad(l, to, fa);
        write_pad(l, PAD_B + to, fb);
    }
}

static void set_carry(Lift *l, uint32_t variant)
{
    uint32_t bit = variant == CARRY_SUM ? BICN_CYL : BICN_CYD;
    ir_set(l->ir, CARRY,
           variant == CARRY_ZERO || variant == CARRY_ONE
               ? ir_const(l->ir, variant == CARRY_ONE)
               : ir_divi(l->ir, b1900_lift_box(l, R_BICN, bit), bit));
}

static void lift_micro(Lift *l, Op op)
{
    Ir *ir = l->ir;
    uint32_t micro = l->micro;
    Value value;
    switch (op) {
    case OP_MOVE:
        b1900_lift_write(l, move_sink(micro), b1900_lift_read(l, get32(micro, F_REGISTER), ALL));
        break;
    case OP_LITERAL:
        b1900_lift_write(l, literal_sink(micro), ir_const(ir, get(micro, F_BYTE)));
        break;
    case OP_LONG:
        value = ir_ori(ir, b1900_lift_fetch(l), get(micro, F_BYTE) << WORD_BITS);
        b1900_lift_write(l, literal_sink(micro), value);
        break;
    case OP_CALL:
    case OP_CALL_BACK:
        b1900_lift_write(l, R_TAS, ir_muli(ir, b1900_lift_own_address(l, l->a), WORD_BITS));
        __attribute__((fallthrough));
    case OP_BRANCH:
    case OP_BRANCH_BACK:
        l->next = ir_const(ir, (l->a + branch_distance(micro)) & A_MASK);
        break;
    case OP_RELATE:
        b1900_lift_move_fa(l, !get(micro, F_MINUS), read_pad(l, get32(micro, F_NIBBLE)));
        break;
    case OP_BIND:
        value = ir_get(ir, general_register(l, L));
        b1900_lift_write(l, R_A, ir_add(ir, value, ir_get(ir, general_register(l, T))));
        break;
        /* clang-format off */
    case OP_PAD:        move_pad(l); break;
    case OP_MANIPULATE: manipulate(l); break;
    case OP_IF_CLEAR:
    case OP_IF_SET:     test_bit(l, op == OP_IF_SET); break;
    case OP_SKIP:       skip_when(l); break;
    case OP_MEMORY:
    case OP_SWAP:       b1900_lift_memory(l, op); break;
    case OP_SHIFT_T:    shift_t(l); break;
    case OP_EXTRACT:    extract(l); break;
    case OP_CLEAR:      clear(l); break;
    case OP_SHIFT:
    case OP_SHIFT_XY:   shift_serially(l, op == OP_SHIFT_XY); break;
    case OP_COUNT:      b1900_lift_count(l, get32(micro, F_COUNTED), b1900_lift_count_of(l)); break;
    case OP_EXCHANGE:
    case OP_STORE_F:
    case OP_LOAD_F:     exchange(l, op); break;
    case OP_BIAS:       b1900_lift_bias(l); break;
    case OP_CARRY:      set_carry(l, get32(micro, F_NIBBLE)); break;
    case OP_NORMALIZE:  b1900_lift_normalize(l); break;
    case OP_DISPATCH:   b1900_lift_dispatch(l); break;
    case OP_LAMPS:      ir_set(ir, SHARED(lamps, WIDTH), ir_get(ir, general_register(l, X))); break;
    case OP_MONITOR:
    case OP_NOP:        break;
    default:            ir_decline(ir); break;
        /* clang-format on */
    }
}

static bool is_watched_by_panel(Lifter *lifter)
{
    const State master = {.register_group = (uint32_t)lift_setup(lifter, SHARED(register_group, 4)),
                          .register_select =
                              (uint32_t)lift_setup(lifter, SHARED(register_select, 3)),
                          .single_micro = (uint32_t)lift_setup(lifter, SHARED(single_micro, 1)),
                          .dual = (uint32_t)lift_setup(lifter, SHARED(dual, 1)),
                          .b_is_master = (uint32_t)lift_setup(lifter, SHARED(b_is_master, 1)),
                          .displays_b = (uint32_t)lift_setup(lifter, SHARED(displays_b, 1))};
    return is_watched(&master, lifter->cpu);
}

void b1900_lift(Lifter *lifter, uint64_t key)
{
    Ir *ir = lifter->ir;
    Lift l = {.lifter = lifter,
              .ir = ir,
              .source = get32(key, KEY_SOURCE),
              .a = get32(key, KEY_A),
              .pad_busy = get(key, KEY_PAD_BUSY),
              .open = get(key, KEY_OPEN),
              .distance = 1};
    if (get(key, KEY_UNADDRESSED) || l.source == SOURCE_FROZEN || is_watched_by_panel(lifter)) {
        ir_decline(ir);
        return;
    }
    l.micro =
        (uint32_t)ir_pin(ir, b1900_lift_fetch(&l), GUARD_CHANGED_MICRO) | get32(key, KEY_PENDING);
    Op op = b1900_is_defined(l.micro) ? op_of(l.micro) : OP_UNDEFINED;
    if (op == OP_NOP)
        lift_leave_empty_memory(lifter, MEMORY + get32(key, KEY_A));
    ir_charge(ir, clocks_of(op));
    lift_micro(&l, op);
    uint64_t flags = placed(KEY_SOURCE, l.source) | placed(KEY_PAD_BUSY, l.writes_pad) |
                     placed(KEY_OPEN, l.open);
    if (ir_maximum(ir, l.taken)) {
        ir_charge_value(ir, ir_muli(ir, l.taken, TAKEN_CLOCKS));
        lift_branch(lifter, l.taken, flags | ((l.a + l.distance) & A_MASK), flags | l.a);
    } else {
        lift_jump(lifter,
                  ir_or(ir, ir_placed(ir, KEY_PENDING, l.pending), ir_ori(ir, l.next, flags)));
    }
}
