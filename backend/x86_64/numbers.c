/* Numbers that instructions read from memory: the busiest from just below the base, and the others
 * from the end of the text. */
#include "backend/x86_64/x86.h"

/* X86Code.numbers is an array of these. */
typedef struct {
    uint64_t number;
    X86Distance distance;
} NumberUse;

/* Counts a use of a number, and says whether the region has had enough of them to make it near. */
static bool is_busy(X86Code *code, uint64_t number)
{
    enum {
        BUSY_USES = 12
    };
    X86Candidate *candidate = &code->candidates[chain_slot(number) % X86_CANDIDATES];
    if (candidate->number != number && candidate->uses > 1)
        candidate->uses--;
    else if (candidate->number != number)
        *candidate = (X86Candidate){number, 1};
    else
        return ++candidate->uses >= BUSY_USES;
    return false;
}

X86Operand x86_near(X86Code *code, X86Operand operand)
{
    uint64_t number = (uint64_t)operand.number, *near = code->near_numbers;
    for (size_t i = 0; near && number && i < NEAR_NUMBERS; i++) {
        if (!near[i] && !is_busy(code, number))
            break;
        if (!near[i] || near[i] == number) {
            near[i] = number;
            return x86_memory(RDI, sizeof number * (i - NEAR_NUMBERS));
        }
    }
    return operand;
}

/* Equal numbers share a place, as far as a small hash table remembers them. */
void x86_place_numbers(X86Code *code)
{
    enum {
        REMEMBERED = 251
    };
    struct {
        uint64_t number;
        size_t place;
    } placed[REMEMBERED] = {{0}};
    buffer_align(&code->text);
    for (size_t at = 0; at + sizeof(NumberUse) <= code->numbers.size; at += sizeof(NumberUse)) {
        NumberUse use;
        memcpy(&use, code->numbers.bytes + at, sizeof use);
        size_t slot = use.number % REMEMBERED;
        if (!placed[slot].place || placed[slot].number != use.number) {
            placed[slot].number = use.number;
            placed[slot].place = code->text.size;
            x86_data(code, use.number, 8);
        }
        x86_aim(code, use.distance, placed[slot].place);
    }
    code->text.out_of_memory |= code->numbers.out_of_memory;
}
