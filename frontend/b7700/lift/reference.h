/* What the lifters of the operators that follow references share. */
#ifndef CORELIFT_FRONTEND_B7700_LIFT_REFERENCE_H
#define CORELIFT_FRONTEND_B7700_LIFT_REFERENCE_H

#include "frontend/b7700/lift/lift.h"

typedef struct {
    Value last, word, address;
} End;

Value b7700_lift_reference_address(Lift *l, Value reference);
/* Also gives the address of the element, which is simpler from here than from the result. */
Value b7700_lift_indexing(Lift *l, Value descriptor, Lifted subscript, Value *address);
/* The word at the end of a store is only guarded to be unprotected, and single or double. */
bool b7700_lift_find_end(Lift *l, Value reference, const Lifted *other, bool writing, End *end);

static inline Tag known_tag(const Lift *l, Value word)
{
    return tag_of(ir_sample(l->ir, word));
}

/* Guards all that says what kind of descriptor it is, but for the copy and read-only bits. */
static inline Word pin_descriptor(Lift *l, Value descriptor)
{
    return b7700_pin_bits(l, descriptor, TAG_BITS | PRESENT | INDEXED | SEGMENTED | mask_of(SIZE),
                          GUARD_KIND_OF_DESCRIPTOR);
}

static inline Tag tag_or_descriptor(Lift *l, Value word)
{
    return known_tag(l, word) == TAG_DESCRIPTOR ? tag_of(pin_descriptor(l, word))
                                                : b7700_pin_tag(l, word);
}

static inline Word known_kind(const Lift *l, Value descriptor)
{
    return ir_sample(l->ir, descriptor);
}

static inline Value copy_of(Lift *l, Value descriptor, Value address)
{
    Ir *ir = l->ir;
    if (!(known_kind(l, descriptor) & PRESENT))
        descriptor = ir_select(ir, ir_andi(ir, descriptor, COPY), descriptor,
                               ir_with(ir, descriptor, ADDRESS, address));
    return ir_ori(ir, descriptor, COPY);
}

static inline Lifted operand_at(Lift *l, Value through, Value word, Value address)
{
    Word known = known_kind(l, through);
    bool wide = tag_of(known) == TAG_DESCRIPTOR ? get(known, SIZE) == SIZE_DOUBLE
                                                : known_tag(l, word) == TAG_DOUBLE;
    Tag tag = wide ? TAG_DOUBLE : TAG_SINGLE;
    return (Lifted){retagged(l, word, tag),
                    wide ? load_word(l, ir_addi(l->ir, address, 1)) : number(l, 0), tag};
}

#endif
