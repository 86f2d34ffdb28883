/* Branches, procedures and stacks. */
#include "frontend/b7700/exec/exec.h"

/* The display registers that are to change: `count` of them, from `top` down. */
typedef struct {
    unsigned top, count;
    uint32_t frames[32];
    Word absent; /* the descriptor of a stack that stopped the trace, or 0 */
} Display;

static Word load_mark(Exec *e, uint32_t address)
{
    Word mark = load(e, address);
    if (tag_of(mark) != TAG_CONTROL)
        b7700_trap(e, SEQUENCE_ERROR, P1_NOT_RESTARTABLE, 0);
    return mark;
}

/* Goes down the static chain from a frame, as far as a register that is already right. D[0] is
 * changed only by entering a procedure of level 0, or returning to one. */
static void trace_display(Exec *e, Display *display, uint32_t frame, int right_up_to)
{
    display->absent = 0;
    for (unsigned level = display->top - display->count; level < 32 && (level || !display->count);
         level--) {
        if ((int)level <= right_up_to && e->cpu->d[level] == frame)
            return;
        Word mark = load(e, frame);
        if (tag_of(mark) != TAG_CONTROL || get(mark, LEVEL) != level)
            fault(e, SEQUENCE_ERROR);
        display->frames[display->count++] = frame;
        Word stack = level <= 1 || get(mark, STACK) == e->cpu->snr
                         ? PRESENT | e->cpu->bosr
                         : b7700_find_stack(e, get32(mark, STACK), P1_NOT_RESTARTABLE);
        if (!(stack & PRESENT)) {
            display->absent = stack;
            return;
        }
        frame = (get32(stack, ADDRESS) + get32(mark, DISPLACEMENT)) & ADDRESS_MASK;
    }
}

static void set_display(Cpu *cpu, const Display *display)
{
    cpu->ll = (uint8_t)display->top;
    for (unsigned i = 0; i < display->count; i++)
        cpu->d[display->top - i] = display->frames[i];
}

/* The frame of the procedure that was running when a mark was pushed. */
static uint32_t entered_frame(Exec *e, uint32_t frame)
{
    for (uint32_t links = 0;; count_link(e, &links)) {
        Word mark = load_mark(e, frame);
        if (mark & ENTERED)
            return frame;
        frame = (frame - get32(mark, DF)) & ADDRESS_MASK;
    }
}

static uint32_t segment_address(const Cpu *cpu, Word word)
{
    return cpu->d[word >> 13 & 1] + get32(word, OFFSET);
}

/* Goes where a PCW or an RCW says. If a stack of its display or its segment is absent, the
 * interrupt's RCW says so too, and the handler's exit finishes the work (figure III-2-9). */
static void go_to(Exec *e, Word word, Word p1, Word absent_stack)
{
    Cpu *cpu = e->cpu;
    cpu->status = with(cpu->status, SEGMENT, word);
    cpu->pbr = 0;
    cpu->pc = pc_at(0, get32(word, PIR), get32(word, PSR));
    commit(e);
    if (absent_stack)
        b7700_trap(e, PRESENCE, p1, absent_stack);
    Word descriptor = load(e, segment_address(cpu, word));
    if (tag_of(descriptor) != TAG_CONTROL)
        b7700_trap(e, SEQUENCE_ERROR, P1_NOT_RESTARTABLE, 0);
    if (!(descriptor & PRESENT))
        b7700_trap(e, PRESENCE, p1, with(descriptor, ADDRESS, segment_address(cpu, word)) | COPY);
    cpu->pbr = get32(descriptor, ADDRESS);
    cpu->pc = pc_at(cpu->pbr, get32(word, PIR), get32(word, PSR));
}

static void set_status(Exec *e, Word status)
{
    e->alert |= (e->cpu->status & ~status & CONTROL_STATE) != 0;
    e->cpu->status = status;
    e->cpu->ignoring_parity &= (status & CONTROL_STATE) != 0;
}

static void enter(Exec *e, Word mark, Word pcw, const Target *target)
{
    Cpu *cpu = e->cpu;
    Display display;
    display.top = get32(pcw, LEVEL);
    display.count = 1;
    display.frames[0] = cpu->f;
    trace_display(e, &display, target->frame, cpu->ll);
    store(e, cpu->f + 1,
          TAGGED(TAG_CONTROL) | cpu->status | placed(LEVEL, cpu->ll) |
              place_fields(cpu->pbr, cpu->pc));
    store(e, cpu->f,
          TAGGED(TAG_CONTROL) | ENTERED |
              (get(target->place, STACK) != cpu->snr ? OTHER_STACK : 0) | target->place |
              (mark & (VALUE_BIT | mask_of(DF))) | (pcw & mask_of(LEVEL)));
    set_display(cpu, &display);
    set_status(e, pcw & CONTROL_STATE);
    go_to(e, pcw, mark & VALUE_BIT ? P1_VALUE : 0, display.absent);
}

static Word push_mark(Exec *e)
{
    Cpu *cpu = e->cpu;
    Word mark = TAGGED(TAG_CONTROL) | placed(DF, cpu->s + 1 - cpu->f);
    push(e, mark);
    cpu->f = cpu->s;
    return mark;
}

void b7700_call(Exec *e, Word pcw, const Target *target, Word value_bit, const Word *parameters,
                unsigned count)
{
    Word mark = push_mark(e);
    push(e, 0);
    for (unsigned i = 0; i < count; i++)
        push(e, parameters[i]);
    e->cycles += b7700_ops[OP_ENTR].clocks;
    enter(e, mark | value_bit, pcw, target);
}

void b7700_exec_mark(Exec *e, Op op, Word n)
{
    (void)n;
    if (op == OP_MKST) {
        push_mark(e);
        return;
    }
    Item a = pop(e), b = pop(e);
    push_mark(e);
    push_item(e, b);
    push_item(e, a);
}

void b7700_exec_enter(Exec *e, Op op, Word n)
{
    (void)op, (void)n;
    Word mark = load(e, e->cpu->f), reference = load(e, e->cpu->f + 1);
    Target target;
    if (tag_of(mark) != TAG_CONTROL || mark & ENTERED)
        fault(e, SEQUENCE_ERROR);
    require(e, tag_of(reference) == TAG_REFERENCE);
    Word pcw = b7700_follow(e, reference, &target);
    require(e, tag_of(pcw) == TAG_PROGRAM);
    enter(e, mark, pcw, &target);
}

/* A value call could not go on after an interrupt for its segment or for a stack of its display.
 * So that interrupt comes before the return, which is then tried again. */
static void require_surroundings(Exec *e, const Display *display, Word rcw)
{
    if (display->absent)
        b7700_trap(e, PRESENCE, P1_IN_RETURN, display->absent);
    unsigned level = rcw >> 13 & 1, below = display->top - level;
    uint32_t address =
        (below < display->count ? display->frames[below] : e->cpu->d[level]) + get32(rcw, OFFSET);
    Word segment = peek(e, address);
    if (tag_of(segment) == TAG_CONTROL && !(segment & PRESENT))
        b7700_trap(e, PRESENCE, P1_IN_RETURN, with(segment, ADDRESS, address) | COPY);
}

void b7700_exec_exit(Exec *e, Op op, Word n)
{
    (void)n;
    Cpu *cpu = e->cpu;
    Item result = op == OP_RETN ? pop(e) : (Item){0, 0};
    uint32_t frame = cpu->d[cpu->ll];
    if (cpu->f != frame && tag_of(peek(e, cpu->f)) != TAG_CONTROL)
        b7700_trap(e, SEQUENCE_ERROR, P1_NOT_RESTARTABLE, 0);
    Word mark = load_mark(e, frame), rcw = load_mark(e, frame + 1);
    if (frame == cpu->bosr + 1)
        b7700_trap(e, BOTTOM_OF_STACK, P1_NOT_RESTARTABLE, rcw);
    uint32_t f = (frame - get32(mark, DF)) & ADDRESS_MASK;
    if (f == cpu->bosr + 1)
        b7700_trap(e, BOTTOM_OF_STACK, 0, rcw);
    Display display;
    display.top = get32(rcw, LEVEL);
    display.count = 0;
    trace_display(e, &display, entered_frame(e, f), cpu->ll);
    bool evaluates = op == OP_RETN && mark & VALUE_BIT && !is_operand(result.high);
    if (evaluates)
        require_surroundings(e, &display, rcw);
    set_display(cpu, &display);
    set_status(e, rcw & (FLAGS | CONTROL_STATE));
    cpu->s = (frame - 1) & ADDRESS_MASK;
    cpu->f = f;
    if (op == OP_RETN)
        push_item(e, result);
    bool is_noted = op == OP_RETN && (mark & VALUE_BIT || e->state->switches.presence_chart);
    go_to(e, rcw, is_noted ? P1_IN_RETURN : 0, display.absent);
    if (evaluates) {
        commit(e);
        b7700_evaluate(e, pop_word(e), 0);
    }
}

void b7700_exec_branch(Exec *e, Op op, Word n)
{
    if (op == OP_BRUN || (pop(e).high & 1) == (op == OP_BRTR))
        branch(e, n);
}

void b7700_exec_jump(Exec *e, Op op, Word n)
{
    (void)n;
    Item to = pop(e);
    Target target;
    if (op != OP_DBUN && (pop(e).high & 1) != (op == OP_DBTR))
        return;
    if (is_operand(to.high)) {
        uint64_t half = (uint64_t)integer_of(e, to);
        if (half >= 1 << 14)
            fault(e, INVALID_INDEX);
        branch(e, half >> 1 | (half & 1) * 3 << 13);
        return;
    }
    Word pcw = tag_of(to.high) == TAG_REFERENCE ? b7700_follow(e, to.high, &target) : to.high;
    require(e, tag_of(pcw) == TAG_PROGRAM);
    go_to(e, pcw, 0, 0);
}

static Word top_of_stack_word(const Cpu *cpu)
{
    return TAGGED(TAG_CONTROL) | (cpu->status & (FLAGS | CONTROL_STATE)) | placed(LEVEL, cpu->ll) |
           placed(DISPLACEMENT, cpu->s - cpu->bosr) | placed(DF, cpu->s - cpu->f);
}

static void move_to(Exec *e, uint32_t number, Word descriptor, bool releasing)
{
    Cpu *cpu = e->cpu;
    uint32_t base = get32(descriptor, ADDRESS);
    Word top = load(e, base);
    require(e, tag_of(top) == TAG_CONTROL); /* an operand there is the processor that has it */
    uint32_t s = (base + get32(top, DISPLACEMENT)) & ADDRESS_MASK,
             f = (s - get32(top, DF)) & ADDRESS_MASK;
    Display display;
    display.top = get32(top, LEVEL);
    display.count = 0;
    trace_display(e, &display, entered_frame(e, f), -1);
    if (display.absent)
        b7700_trap(e, PRESENCE, 0, display.absent);
    if (releasing)
        store(e, cpu->bosr, top_of_stack_word(cpu));
    store(e, base, e->index + 1);
    set_display(cpu, &display);
    set_status(e, (top & (FLAGS | CONTROL_STATE)) | (cpu->status & mask_of(SEGMENT)));
    cpu->snr = number;
    cpu->bosr = base;
    cpu->losr = (base + get32(descriptor, EXTENT)) & ADDRESS_MASK;
    cpu->s = s;
    cpu->f = f;
}

void b7700_take_refuge(Exec *e)
{
    Cpu *cpu = e->cpu;
    const Word old[] = {top_of_stack_word(cpu), cpu->bosr, cpu->snr};
    Word descriptor = b7700_stack_descriptor(e, e->index + 1, 0, 0);
    cpu->snr = e->index + 1;
    cpu->bosr = get32(descriptor, ADDRESS);
    move_to(e, cpu->snr, descriptor, false);
    for (unsigned i = 0; i < LENGTH(old); i++)
        push(e, old[i]);
    commit(e);
}

void b7700_exec_move(Exec *e, Op op, Word n)
{
    (void)op, (void)n;
    uint64_t number = (uint64_t)integer_of(e, pop(e));
    if (number > ones(STACK.width))
        fault(e, INVALID_INDEX);
    if (number != e->cpu->snr)
        move_to(e, (uint32_t)number, b7700_stack_descriptor(e, (uint32_t)number, 0, 0), true);
}
