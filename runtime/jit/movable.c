#include "runtime/jit/jit.h"
#include "runtime/ledger.h"

#include <stdlib.h>

enum {
    SIGHTINGS = 8,       /* So many spots are kept for one word, */
    DEPARTURES = 48,     /* and so many sites. Many blocks may start with the same short word. */
    MARGIN = 2,          /* An operation may look so many words beyond itself. */
    TRIAL_DISTANCE = 341 /* Adding this changes many of an address's bits. */
};

#define TRIAL_JOB UINT64_C(0x5555555555555555) /* These bits of a job are inverted. */

typedef struct Piece {
    Footprint footprint;
    int64_t lowest, highest; /* The words that it has or leads to, counted from its origin. */
    Map spots;               /* By Spot.relative_key. */
    unsigned number;         /* Its index in Ledger.origins. */
    uint64_t job;            /* As a key has it. */
    bool has_job, is_for_any_job;
    struct Piece *next;
} Piece;

/* What a movable key stands for. */
typedef struct {
    Piece *piece;
    uint64_t key;
    uint64_t relative_key; /* The real key, were the piece's origin and job 0. */
    uint64_t job_bits;
    int64_t offset; /* Its word, counted from the origin. */
    bool is_lifted, is_fixed;
} Spot;

/* The blocks that start with one word, at one position in it and in one mode. */
typedef struct {
    unsigned spot_count, site_count; /* These count those that newer ones have replaced too. */
    const Spot *spots[SIGHTINGS];
    const Site *sites[DEPARTURES];
} Sightings;

/* The word that a real key lies in, or VM_NEVER if code there cannot be movable. */
static uint64_t word_of(const Engine *engine, uint64_t key)
{
    const Vm *vm = engine->vm;
    if (!vm->machine->movable_word || key & KEY_MOVABLE || vm->tally || vm->traps)
        return VM_NEVER;
    return vm->machine->movable_word(vm, cpu_of(key), key & KEY_MASK);
}

static uint64_t moved(const Engine *engine, uint64_t key, uint64_t words)
{
    return key + words * engine->vm->machine->key_per_word;
}

/* The bits of a real key that name a job. */
static uint64_t job_bits(const Engine *engine, uint64_t key)
{
    const Machine *machine = engine->vm->machine;
    return key & machine->jobless_mask ? 0 : machine->job_mask;
}

static uint64_t relative_to(const Engine *engine, uint64_t key, uint64_t origin)
{
    return moved(engine, key & ~job_bits(engine, key), -origin);
}

static bool is_for_job_of(const Engine *engine, const Piece *piece, uint64_t key)
{
    return !((key ^ piece->job) & job_bits(engine, key));
}

static bool serves_job_of(const Engine *engine, const Piece *piece, uint64_t key)
{
    return piece->is_for_any_job || !piece->has_job || is_for_job_of(engine, piece, key);
}

/* Whether movable code may lie so many words on from a key, which is in `word`. */
static bool reaches(const Engine *engine, uint64_t key, uint64_t word, int64_t words)
{
    uint64_t other = (moved(engine, key, (uint64_t)words) & KEY_MASK) | tag_of(key);
    return word + (uint64_t)words != VM_NEVER && word_of(engine, other) == word + (uint64_t)words;
}

static uint64_t content_of(const Engine *engine, uint64_t key, uint64_t word, uint64_t value)
{
    return random_mix(relative_to(engine, key, word)) ^ value;
}

static Sightings *obtain_sightings(Engine *engine, uint64_t content)
{
    Map *map = &engine->movables.by_content;
    size_t before = map->count;
    Sightings *sightings = map_obtain(map, content, sizeof *sightings);
    engine->cache.bytes += (map->count - before) * sizeof *sightings;
    return sightings;
}

static Spot *spot_of(const Engine *engine, uint64_t key)
{
    return BUFFER_ITEMS(Spot *, engine->movables.spots)[key & KEY_MASK & ~KEY_MOVABLE];
}

static Spot *spot_in(const Engine *engine, const Piece *piece, uint64_t key)
{
    return is_for_job_of(engine, piece, key)
               ? map_get(&piece->spots, relative_to(engine, key, piece->footprint.origin))
               : NULL;
}

uint64_t movable_real_key(const Engine *engine, uint64_t key)
{
    if (!(key & KEY_MOVABLE))
        return key;
    const Spot *spot = spot_of(engine, key);
    return moved(engine, spot->relative_key, spot->piece->footprint.origin) |
           (spot->piece->job & spot->job_bits);
}

/* ---- Running ---- */

static bool is_usable(const Piece *piece)
{
    return !policy_word_is_volatile(0, piece->footprint.haste);
}

static bool place(Engine *engine, Piece *piece, uint64_t origin)
{
    if (!footprint_place(engine, &piece->footprint, origin))
        return false;
    engine->vm->ledger->origins[piece->number] = (uint32_t)origin;
    return true;
}

/* Gives a piece to the job of a real key. Its aliases were for the keys of the last. */
static void assign(Engine *engine, Piece *piece, uint64_t key)
{
    uint64_t bits = job_bits(engine, key);
    if (!bits)
        return;
    if (!is_for_job_of(engine, piece, key))
        footprint_drop_aliases(engine, &piece->footprint);
    piece->job = key & bits;
    piece->has_job = true;
    engine->vm->ledger->jobs[piece->number] = (uint16_t)(piece->job >> __builtin_ctzll(bits));
}

/* Brings a piece to where its spot is the real key, if all its words are there. */
static bool bring(Engine *engine, const Spot *spot, uint64_t key, uint64_t word)
{
    Piece *piece = spot->piece;
    uint64_t origin = word - (uint64_t)spot->offset;
    if (spot->relative_key != relative_to(engine, key, origin) ||
        !serves_job_of(engine, piece, key))
        return false;
    bool is_there =
        (piece->footprint.is_placed && piece->footprint.origin == origin) ||
        (is_usable(piece) && reaches(engine, key, word, piece->lowest - spot->offset - MARGIN) &&
         reaches(engine, key, word, piece->highest - spot->offset + MARGIN) &&
         place(engine, piece, origin));
    if (is_there)
        assign(engine, piece, key);
    return is_there;
}

static const Sightings *sightings_at(const Engine *engine, uint64_t key, uint64_t word)
{
    return word == VM_NEVER ? NULL
                            : map_get(&engine->movables.by_content,
                                      content_of(engine, key, word, engine->vm->memory[word]));
}

/* Finds a spot that has been lifted for the code at a real key, and brings its piece there. */
static const Spot *find_spot(Engine *engine, uint64_t key)
{
    const Piece *latest = engine->movables.latest;
    const Spot *spot = latest && latest->footprint.is_placed ? spot_in(engine, latest, key) : NULL;
    if (spot && spot->is_lifted)
        return spot;
    uint64_t word = word_of(engine, key);
    const Sightings *sightings = sightings_at(engine, key, word);
    for (unsigned i = 0; sightings && i < SIGHTINGS && (spot = sightings->spots[i]); i++) {
        if (spot->is_lifted && bring(engine, spot, key, word)) {
            engine->movables.latest = spot->piece;
            return spot;
        }
    }
    return NULL;
}

Site *movable_arrive(Engine *engine, uint64_t key, Site *otherwise)
{
    const Spot *spot = key & KEY_MOVABLE ? NULL : find_spot(engine, key);
    Site *site = spot ? site_find(&engine->sites, spot->key) : NULL;
    if (site && site->region)
        footprint_alias(engine, &spot->piece->footprint, site, key);
    return site ? site : otherwise;
}

uint64_t movable_leave(Engine *engine, uint64_t exit)
{
    uint64_t key = exit & ~(EXIT_FAILED | EXIT_LATE), real = movable_real_key(engine, key);
    const Spot *spot = spot_of(engine, key);
    engine->movables.latest = spot->piece;
    Site *site = spot->is_fixed ? site_find(&engine->sites, real) : NULL;
    if (site && site->region)
        footprint_alias(engine, &spot->piece->footprint, site, key);
    return real;
}

/* ---- Choosing what is movable ---- */

void movable_note_departure(Engine *engine, Site *site)
{
    if (site->has_departed ||
        !policy_identifies_code(site->reading_count, engine->vm->machine->spaces[0].bits))
        return;
    site->has_departed = true;
    const Reading *first = &site->readings[0];
    Sightings *sightings =
        word_of(engine, site->key) == first->address
            ? obtain_sightings(engine, content_of(engine, site->key, first->address, first->value))
            : NULL;
    if (sightings)
        sightings->sites[sightings->site_count++ % DEPARTURES] = site;
}

void movable_note_job(Engine *engine, uint64_t key)
{
    Movables *movables = &engine->movables;
    uint64_t job = key & job_bits(engine, key);
    for (unsigned i = 0; job && i < RECENT_JOBS; i++)
        if (movables->jobs[i] == job)
            return;
    if (job)
        movables->jobs[movables->job_count++ % RECENT_JOBS] = job;
}

/* For how many other jobs the code at a real key has been lifted where it lies. */
static unsigned count_other_jobs(const Engine *engine, uint64_t key)
{
    uint64_t bits = job_bits(engine, key);
    unsigned count = 0;
    for (unsigned i = 0; bits && i < RECENT_JOBS && engine->movables.jobs[i]; i++) {
        uint64_t other = (key & ~bits) | engine->movables.jobs[i];
        const Site *site = other == key ? NULL : map_get(&engine->sites.by_key, other);
        count += site && site->version_count && code_marks_match(engine, site);
    }
    return count;
}

/* Whether a site's code has left its own place, and now starts at `word`. */
static bool has_moved_to(const Engine *engine, const Site *site, uint64_t word)
{
    for (unsigned i = 0; i < site->reading_count; i++) {
        const Reading *reading = &site->readings[i];
        uint64_t address = word + reading->address - site->readings[0].address;
        if (reading->use == WORD_CODE && (address >= engine->vm->machine->memory_words ||
                                          engine->vm->memory[address] != reading->value))
            return false;
    }
    return site->reading_count && site->readings[0].address != word;
}

/* The same code may have been lifted twice at one place, which must count only once. */
static bool is_first_at_its_place(const Engine *engine, const Sightings *sightings, unsigned index,
                                  uint64_t word)
{
    for (unsigned i = 0; i < index; i++)
        if (sightings->sites[i]->key == sightings->sites[index]->key &&
            has_moved_to(engine, sightings->sites[i], word))
            return false;
    return true;
}

/* `is_contended` says that a piece lies there already, but holds only for another job. */
static Piece *begin_piece(Engine *engine, uint64_t key, uint64_t word, bool is_contended)
{
    const Sightings *sightings = sightings_at(engine, key, word);
    unsigned places = count_other_jobs(engine, key);
    bool has_other_job = places != 0;
    for (unsigned i = 0; sightings && i < SIGHTINGS; i++)
        if (sightings->spots[i] && !is_usable(sightings->spots[i]->piece))
            return NULL;
    for (unsigned i = 0; sightings && i < DEPARTURES && sightings->sites[i]; i++) {
        const Site *site = sightings->sites[i];
        if (has_moved_to(engine, site, word) && is_first_at_its_place(engine, sightings, i, word)) {
            places++;
            has_other_job |= ((site->key ^ key) & job_bits(engine, key)) != 0;
        }
    }
    bool is_wanted = is_contended || policy_wants_movable(&engine->policy, places,
                                                          engine->vm->machine->movable_slowness,
                                                          engine->kind == ENGINE_EAGER);
    unsigned number = engine->movables.pieces ? engine->movables.pieces->number + 1 : 0;
    Piece *piece = is_wanted && number < LEDGER_ORIGINS ? calloc(1, sizeof *piece) : NULL;
    if (!piece)
        return NULL;
    piece->number = number;
    piece->is_for_any_job = has_other_job || is_contended;
    piece->next = engine->movables.pieces;
    engine->movables.pieces = piece;
    engine->cache.bytes += sizeof *piece;
    place(engine, piece, word);
    footprint_add(engine, &piece->footprint, word);
    return piece;
}

static bool covers(const Piece *piece, uint64_t word)
{
    int64_t offset = (int64_t)(word - piece->footprint.origin);
    return piece->footprint.is_placed && offset >= piece->lowest && offset <= piece->highest;
}

static void cover(Piece *piece, uint64_t word)
{
    int64_t offset = (int64_t)(word - piece->footprint.origin);
    piece->lowest = offset < piece->lowest ? offset : piece->lowest;
    piece->highest = offset > piece->highest ? offset : piece->highest;
}

static Spot *obtain_spot(Engine *engine, Piece *piece, uint64_t key)
{
    Buffer *spots = &engine->movables.spots;
    uint64_t word = word_of(engine, key), origin = piece->footprint.origin;
    Spot *spot = word == VM_NEVER
                     ? NULL
                     : map_obtain(&piece->spots, relative_to(engine, key, origin), sizeof *spot);
    if (!spot || spot->piece)
        return spot;
    uint64_t number = spots->size / sizeof(void *);
    buffer_add(spots, &spot, sizeof(void *));
    if (spots->failed)
        return NULL;
    *spot = (Spot){piece, tag_of(key) | KEY_MOVABLE | number, relative_to(engine, key, origin),
                   job_bits(engine, key), .offset = (int64_t)(word - origin)};
    cover(piece, word);
    engine->cache.bytes += sizeof *spot;
    return spot;
}

static Piece *choose_piece(Engine *engine, uint64_t key, uint64_t word)
{
    Piece *piece = engine->movables.latest;
    bool is_contended = false;
    if (piece && covers(piece, word) && serves_job_of(engine, piece, key))
        return piece;
    for (piece = engine->movables.pieces; piece; piece = piece->next) {
        if (covers(piece, word) && serves_job_of(engine, piece, key))
            return piece;
        is_contended |= covers(piece, word);
    }
    return begin_piece(engine, key, word, is_contended);
}

uint64_t movable_choose(Engine *engine, uint64_t key)
{
    const Movables *movables = &engine->movables;
    bool has_company = movables->job_count > 1 ||
                       (movables->job_count && (key ^ movables->jobs[0]) & job_bits(engine, key));
    uint64_t word = movables->by_content.count || has_company ? word_of(engine, key) : VM_NEVER;
    if (word == VM_NEVER)
        return 0;
    const Spot *spot = find_spot(engine, key);
    if (spot)
        return spot->key;
    Piece *piece = choose_piece(engine, key, word);
    if (piece)
        assign(engine, piece, key);
    spot = piece ? obtain_spot(engine, piece, key) : NULL;
    if (!spot || spot->is_fixed)
        return 0;
    engine->movables.latest = piece;
    return spot->key;
}

/* ---- Lifting ---- */

uint64_t movable_trial_distance(const Engine *engine, uint64_t key)
{
    uint64_t real = movable_real_key(engine, key), word = word_of(engine, real);
    if (reaches(engine, real, word, 2 * (int64_t)TRIAL_DISTANCE))
        return TRIAL_DISTANCE;
    return reaches(engine, real, word, -TRIAL_DISTANCE) ? -(uint64_t)TRIAL_DISTANCE : 0;
}

uint64_t movable_trial_job(const Engine *engine, uint64_t key, uint64_t real)
{
    return spot_of(engine, key)->piece->is_for_any_job ? real ^ (TRIAL_JOB & job_bits(engine, real))
                                                       : real;
}

Value movable_job(Engine *engine, uint64_t key, uint64_t real, uint64_t job)
{
    const Piece *piece = spot_of(engine, key)->piece;
    uint64_t bits = job_bits(engine, real);
    Ir *ir = engine->workbench.ir;
    if (!piece->is_for_any_job || !bits || job << __builtin_ctzll(bits) != (real & bits))
        return ir_const(ir, job);
    size_t offset = ledger_offset(engine->vm->machine) + offsetof(Ledger, jobs) +
                    piece->number * sizeof(uint16_t);
    return ir_get(
        ir, (IrRegister){(uint32_t)offset, sizeof(uint16_t), (uint8_t)__builtin_popcountll(bits)});
}

Value movable_address(Engine *engine, uint64_t key, uint64_t address)
{
    const Piece *piece = spot_of(engine, key)->piece;
    Ir *ir = engine->workbench.ir;
    size_t offset = ledger_offset(engine->vm->machine) + offsetof(Ledger, origins) +
                    piece->number * sizeof(uint32_t);
    Value origin = ir_get(ir, (IrRegister){(uint32_t)offset, sizeof(uint32_t), 32});
    return ir_addi(ir, origin, address - piece->footprint.origin);
}

bool movable_add_word(Engine *engine, uint64_t key, uint64_t address)
{
    Piece *piece = spot_of(engine, key)->piece;
    cover(piece, address);
    return footprint_add(engine, &piece->footprint, address);
}

uint64_t movable_add_target(Engine *engine, uint64_t key, uint64_t target)
{
    Piece *piece = spot_of(engine, key)->piece;
    const Spot *spot = is_for_job_of(engine, piece, target)
                           ? obtain_spot(engine, piece, target | tag_of(key))
                           : NULL;
    return spot ? spot->key & KEY_MASK : 0;
}

void movable_extend(Engine *engine, uint64_t key, uint64_t last)
{
    Instruction instruction;
    engine->vm->machine->decode(engine->vm, cpu_of(key), last, &instruction);
    uint64_t word = word_of(engine, instruction.next | tag_of(key));
    if ((instruction.flow == FLOW_NEXT || instruction.flow == FLOW_CALL) && word != VM_NEVER)
        cover(spot_of(engine, key)->piece, word);
}

void movable_note_lifted(Engine *engine, uint64_t key)
{
    Spot *spot = spot_of(engine, key);
    if (spot->is_lifted)
        return;
    spot->is_lifted = true;
    uint64_t real = movable_real_key(engine, key), word = word_of(engine, real);
    Sightings *sightings =
        obtain_sightings(engine, content_of(engine, real, word, engine->vm->memory[word]));
    /* A word that is repeated all through a piece must not crowd out the piece's first spot. */
    unsigned own = 0;
    for (unsigned i = 0; sightings && i < SIGHTINGS; i++)
        own += sightings->spots[i] && sightings->spots[i]->piece == spot->piece;
    if (sightings && own < SIGHTINGS / 4)
        sightings->spots[sightings->spot_count++ % SIGHTINGS] = spot;
}

void movable_note_fixed(Engine *engine, uint64_t key)
{
    Spot *spot = spot_of(engine, key);
    spot->is_fixed = true;
    spot->is_lifted = false;
}

void movable_clear(Engine *engine)
{
    Movables *movables = &engine->movables;
    for (Piece *piece = movables->pieces, *next; piece; piece = next) {
        next = piece->next;
        footprint_free(engine, &piece->footprint);
        map_clear(&piece->spots);
        free(piece);
    }
    buffer_free(&movables->spots);
    map_clear(&movables->by_content);
    *movables = (Movables){0};
}
