/* Nothing in a tree depends on the marks but the commit, so they are tested just before it. By then
 * all its stores are known, and one load of the marks serves for several. */
#include "ir/region/draft.h"

static void guard_marks(Draft *draft, Path *path, MarksTest test)
{
    Ir *ir = draft->ir;
    IrInstruction read = {.op = IR_MARKS, .in = {test.address}, .immediate = test.width};
    Value marks = ir_append(ir, read, draft_derived_facts(ir, &read), 0);
    draft_guard(draft, path, ir_not(ir, marks), "store into code");
}

void marks_defer(Draft *draft, Path *path, MarksTest test)
{
    if (path->marks_count < PATH_MAX_MARKS)
        path->marks[path->marks_count++] = test;
    else
        guard_marks(draft, path, test);
}

/* Stretches a test to cover another that starts at or after it, if the lanes allow. */
static bool stretch(const Ir *ir, MarksTest *test, MarksTest other)
{
    IrSum from = ir_split(ir, test->address), to = ir_split(ir, other.address);
    uint64_t distance = (uint64_t)to.offset - (uint64_t)from.offset;
    if (!ir_same(from.base, to.base) || distance >= sizeof(uint64_t))
        return false;
    unsigned width = test->width;
    while (width < distance + other.width)
        width *= 2;
    if (width > test->width && width > test->clear)
        return false;
    test->width = width;
    return true;
}

static MarksTest take_lowest(const Ir *ir, Path *path)
{
    MarksTest *lowest = path->marks;
    for (MarksTest *test = path->marks; test < path->marks + path->marks_count; test++)
        if (ir_split(ir, test->address).offset < ir_split(ir, lowest->address).offset)
            lowest = test;
    MarksTest taken = *lowest;
    *lowest = path->marks[--path->marks_count];
    return taken;
}

void marks_guard_deferred(Draft *draft, Path *path)
{
    while (path->marks_count) {
        MarksTest test = take_lowest(draft->ir, path);
        for (unsigned i = path->marks_count; i-- > 0;)
            if (stretch(draft->ir, &test, path->marks[i]))
                path->marks[i] = path->marks[--path->marks_count];
        guard_marks(draft, path, test);
    }
}
