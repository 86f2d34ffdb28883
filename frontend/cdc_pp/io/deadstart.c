/* Writes a program as a deadstart tape. The first record is a loader for PP0. Each record after it
 * starts with four words that say what to do with the rest. */
#include "devices/media/reel.h"
#include "frontend/asm/assemble.h"
#include "frontend/cdc_pp/cdc_pp.h"
#include "frontend/cdc_pp/io/channel.h"

#include <stdlib.h>
#include <string.h>

enum {
    TO_CENTRAL, /* so many central words, to the address in two halves */
    TO_CHANNEL, /* so many words, for the PP that waits on a channel */
    LAST_WORDS, /* one more for each PP, which starts them; then PP0's own record follows */
    HEADER = 4,
    CHUNK = 2560
};

static const char loader[] = "        BASE  O\n"
                             "TAPE    EQU   13\n"
                             "KIND    EQU   1000\n"
                             "        ORG   0\n"
                             "        CON   NEXT-1\n"
                             "        ORG   100\n"
                             "NEXT    DCN   TAPE+40\n"
                             "        FNC   2020,TAPE\n"
                             "        ACN   TAPE\n"
                             "        LDC   6000\n"
                             "        IAM   KIND,TAPE\n"
                             "        LDM   KIND+1\n"
                             "        STD   1\n"
                             "        LDM   KIND\n"
                             "        NJN   SEND\n"
                             "        LDM   KIND+2\n"
                             "        SHN   14\n"
                             "        LMM   KIND+3\n"
                             "        CWM   KIND+4,1\n"
                             "        UJN   NEXT\n"
                             "SEND    SBN   1\n"
                             "        NJN   START\n"
                             "        LDM   KIND+2\n"
                             "        ADC   7300\n"
                             "        STM   OUT\n"
                             "        LDD   1\n"
                             "OUT     OAM   KIND+4,0\n"
                             "        LJM   NEXT\n"
                             "START   DCN   12+40\n"
                             "N       SET   0\n"
                             "        DUP   11\n"
                             "N       SET   N+1\n"
                             "        LDM   KIND+3+N\n"
                             "        OAN   N\n"
                             "        DCN   N+40\n"
                             "        ENDD\n"
                             "        DCN   TAPE+40\n"
                             "        FNC   2020,TAPE\n"
                             "        ACN   TAPE\n"
                             "        LDC   10000\n"
                             "        IAM   0,TAPE\n";

/* Pads it to a multiple of four words, which suits both layouts of a tape image. */
static void add_record(Reel *reel, const uint16_t *header, const uint16_t *words, size_t count)
{
    Buffer frames = {0};
    size_t skip = header ? HEADER : 0, total = (skip + count + 3) / 4 * 4;
    for (size_t i = 0, pair = 0; i < total; i++) {
        pair = pair << 12 | (i < skip ? header[i] : i < skip + count ? words[i - skip] : 0u);
        for (unsigned shift = 24; i % 2 && shift;)
            buffer_add_byte(&frames, pair >> (shift -= 8) & 0xFF);
    }
    reel->records.failed |=
        frames.failed || !reel_add(reel, (Record){.count = (uint32_t)frames.size}, frames.data);
    buffer_free(&frames);
}

static void copy_space(const Vm *vm, unsigned index, uint16_t *words)
{
    for (unsigned i = 0; i < PP_WORDS; i++)
        words[i] = (uint16_t)vm->memory[index * PP_WORDS + i];
}

static void add_central(Reel *reel, const Vm *vm)
{
    uint16_t words[CHUNK];
    for (uint32_t first = 0; first < CENTRAL_WORDS; first += CHUNK / BYTES) {
        uint16_t count = 0;
        for (unsigned i = 0; i < CHUNK; i++) {
            words[i] =
                vm->memory[CENTRAL_BASE + first + i / BYTES] >> 12 * (BYTES - 1 - i % BYTES) &
                WORD_MASK;
            count = words[i] ? (uint16_t)(i / BYTES + 1) : count;
        }
        if (count)
            add_record(reel,
                       (const uint16_t[]){TO_CENTRAL, count, first >> 12 & 077, first & WORD_MASK},
                       words, count * (size_t)BYTES);
    }
}

/* A PP starts one past the word in its cell 0. One that has no program is given a stop. */
static void add_processors(Reel *reel, const Vm *vm)
{
    uint16_t words[PP_WORDS], last[BARREL_PPS - 1];
    for (unsigned i = BARREL_PPS; i-- > 0;) {
        bool used = vm->core.processor[i].running;
        uint16_t count = used ? PP_WORDS : 2, half = count / 2;
        copy_space(vm, i, words);
        words[0] = used ? (((const State *)vm->state)->pp[i].p - 1u) & WORD_MASK : 0;
        words[1] = used ? words[1] : OP_UJN << 6;
        if (i == 0)
            break;
        last[i - 1] = words[count - 1];
        add_record(reel, (const uint16_t[]){TO_CHANNEL, half, (uint16_t)i, 0}, words, half);
        if (used)
            add_record(reel, (const uint16_t[]){TO_CHANNEL, PP_WORDS / 2 - 1, (uint16_t)i, 0},
                       words + half, half - 1u);
    }
    add_record(reel, (const uint16_t[]){LAST_WORDS, 0, 0, 0}, last, LENGTH(last));
    add_record(reel, NULL, words, PP_WORDS);
}

static bool add_loader(Reel *reel, Error *error)
{
    Program program = {.machine = &cdc_pp_machine};
    uint16_t words[PP_WORDS] = {0};
    size_t count = 0;
    Text text;
    if (!text_from_bytes(&text, "the loader", loader, sizeof loader - 1, error))
        return false;
    bool assembled = assemble(&text, &(AssemblyOptions){0}, &program, error);
    for (size_t i = 0; i < BUFFER_COUNT(ProgramWord, program.words); i++) {
        const ProgramWord *word = &BUFFER_ITEMS(ProgramWord, program.words)[i];
        words[word->address] = (uint16_t)word->value;
        count = word->address + 1;
    }
    add_record(reel, NULL, words, count);
    program_free(&program);
    text_close(&text);
    return assembled;
}

static bool can_be_loaded(const Vm *vm, Error *error)
{
    for (uint32_t at = SECOND_BASE; at < MEMORY_WORDS; at++)
        if (vm->memory[at])
            return error_set(error,
                             "a deadstart tape loads only PP0 to PP9 and central memory, "
                             "but the program has words in %s",
                             at < ECS_BASE ? "the second barrel" : "extended core storage");
    for (unsigned i = 0; i < BARREL_PPS; i++) {
        const Pp *pp = &((const State *)vm->state)->pp[i];
        if (vm->core.processor[i].running && (pp->a || !pp->p || vm->memory[(size_t)i * PP_WORDS]))
            return error_set(error,
                             "deadstart sets A and cell 0 of PP%u itself: the program must "
                             "leave both zero, and start above cell 0",
                             i);
    }
    return true;
}

bool cdc_pp_deadstart_tape(const Vm *vm, Buffer *image, Error *error)
{
    Reel reel = {0};
    bool made = can_be_loaded(vm, error) && add_loader(&reel, error);
    add_central(&reel, vm);
    add_processors(&reel, vm);
    for (size_t i = 0; made && i < reel_count(&reel); i++)
        made = reel_encode(
            &(ReelLayout){.format = FORMAT_E11, .bits = 8, .word_bits = 24, .unpadded = true},
            &reel, i, image, error);
    made = made && (!reel.records.failed || error_set(error, "out of memory"));
    reel_free(&reel);
    return made;
}
