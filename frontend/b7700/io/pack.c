/* The disk pack controller (chapter IV, section 3). */
#include "devices/disk.h"
#include "frontend/b7700/io/pack_track.h"

#include <string.h>

/* Variants in the CDL word. */
#define READ_ADDRESS  BIT(34)
#define CONDITIONAL   BIT(32)
#define SPARE_TO_READ FIELD(31, 3)
#define FULL_TRACK    BIT(28)
#define VERIFY_ZEROS  BIT(27)
#define USE_PATTERN   BIT(26)
#define ONE_TRACK     BIT(25)
#define ONE_CYLINDER  BIT(24)
#define SPARE_TO_USE  FIELD(26, 3)
#define TAKE_OFF_LINE BIT(24)

#define DATA_ERROR      UINT64_C(0x081)
#define DRIVE_SEEKING   UINT64_C(0x201)
#define FIRST_ACTION    UINT64_C(0x301)
#define WRITE_LOCKOUT   UINT64_C(0x501)
#define SECTOR_TIME_OUT UINT64_C(0x901)

enum {
    WRITE = 0x50,
    READ,
    REPORT = 0x53, /* This and the next two need a file protect memory, and there is none. */
    UNLOCK,
    CLEAR,
    INITIALISE,
    VERIFY,
    RELOCATE,
    ON_LINE_TEST
};

/* Table IV-3-1, whose times are averages. */
enum {
    SEEK_CLOCKS = 30 * MILLISECOND,
    TURN_CLOCKS = 25 * MILLISECOND,
    BYTES_A_SECOND = 312500
};

static Sector first_sector(const Job *job)
{
    return b7700_sector_at(from_decimal(get(job->cdl, CDL_ADDRESS)), job->cdl & FULL_TRACK);
}

/* The track after the last that INITIALISE or VERIFY covers. */
static unsigned end_track(const Job *job)
{
    unsigned track = first_sector(job).track;
    if (job->cdl & ONE_TRACK)
        return track + 1;
    return job->cdl & ONE_CYLINDER ? track - track % HEADS + HEADS : PACK_TRACKS;
}

uint64_t b7700_pack_clocks(Vm *vm, unsigned unit, const Job *job)
{
    unsigned track = first_sector(job).track, operation = get32(job->cdl, CDL_OPERATION);
    bool seeks = track / HEADS != pack_of(vm, unit)->cylinder || b7700_is_seeking(vm, unit);
    if (track >= PACK_TRACKS || !pack_of(vm, unit)->used || (seeks && job->cdl & CONDITIONAL))
        return ANSWER_CLOCKS;
    uint64_t clocks = operation == INITIALISE || operation == VERIFY
                          ? (uint64_t)(end_track(job) - track) * TURN_CLOCKS
                          : b7700_buffer_frames(job) * CYCLES_PER_SECOND / BYTES_A_SECOND;
    return clocks + TURN_CLOCKS / 2 + (seeks ? (uint64_t)SEEK_CLOCKS : 0);
}

bool b7700_is_seeking(const Vm *vm, unsigned unit)
{
    return is_pack(unit) && vm->core.due[EVENT_SEEK + unit - UNIT_PK0] != VM_NEVER;
}

/* Moves t->frames to or from consecutive sectors. Gives how many bytes it reached. */
static size_t move_sectors(Transfer *t)
{
    Sector first = first_sector(t->job);
    size_t done = 0, size = sector_bytes(first);
    for (unsigned address = b7700_sector_address(first); done < t->frames.size; done += size) {
        Sector sector = b7700_sector_at(address++, first.full_track);
        if (sector.track >= PACK_TRACKS || !b7700_find_sector(t, &sector)) {
            t->result |= sector.track >= PACK_TRACKS ? RESULT_NOT_READY : SECTOR_TIME_OUT;
            break;
        }
        pack_of(t->vm, t->unit)->cylinder = (uint16_t)(sector.track / HEADS);
        if (t->operation == WRITE)
            disk_write_bytes(t->vm, t->unit, sector_offset(sector), t->frames.data + done, size);
        else
            disk_read_bytes(t->vm, t->unit, sector_offset(sector), t->frames.data + done, size);
    }
    return done;
}

static void write_sectors(Transfer *t)
{
    b7700_fetch_frames(t, b7700_buffer_frames(t->job));
    fill_out(&t->frames, sector_bytes(first_sector(t->job)));
    size_t done = t->frames.failed ? 0 : move_sectors(t);
    t->moved = done < t->moved ? done : t->moved;
}

static void read_sectors(Transfer *t)
{
    buffer_extend(&t->frames, b7700_buffer_frames(t->job));
    fill_out(&t->frames, sector_bytes(first_sector(t->job)));
    size_t done = t->frames.failed ? 0 : move_sectors(t);
    b7700_deposit_frames(t, t->frames.data, done);
}

/* Stores three bytes, after some bytes of zeros. */
static void report_address(Transfer *t, uint32_t address, size_t skipped)
{
    uint8_t bytes[9] = {0};
    for (unsigned i = 0; i < 3; i++)
        bytes[skipped + i] = (uint8_t)(address >> (16 - 8 * i));
    b7700_deposit_frames(t, bytes, skipped + 3);
}

static bool read_address(Transfer *t)
{
    Sector sector = first_sector(t->job);
    unsigned spare = get32(t->job->cdl, SPARE_TO_READ);
    if (spare > SPARES || (spare && sector.full_track))
        return false;
    report_address(t, b7700_address_field(t, spare ? spare_for(sector, spare - 1) : sector), 0);
    return true;
}

static void make_test_data(const Transfer *t, uint8_t data[FULL_TRACK_BYTES])
{
    unsigned pattern = t->job->cdl & USE_PATTERN ? units_of(t->vm)->pack_pattern : 0;
    for (unsigned i = 0; i < FULL_TRACK_BYTES; i++)
        data[i] = (uint8_t)(i % 2 ? pattern : pattern >> 8);
}

static void initialise(Transfer *t)
{
    uint8_t data[FULL_TRACK_BYTES];
    Sector sector = {first_sector(t->job).track, 0, t->job->cdl & FULL_TRACK};
    if (t->job->cdl & USE_PATTERN) {
        b7700_fetch_frames(t, 2);
        if (t->frames.size < 2) {
            t->result |= DATA_ERROR;
            return;
        }
        units_of(t->vm)->pack_pattern = (uint16_t)(t->frames.data[0] << 8 | t->frames.data[1]);
    }
    make_test_data(t, data);
    for (; sector.track < end_track(t->job); sector.track++) {
        disk_write_bytes(t->vm, t->unit, sector_offset(sector), data, sizeof data);
        b7700_label_track(t, sector.track, &(TrackLabel){.full_track = sector.full_track});
        pack_of(t->vm, t->unit)->cylinder = (uint16_t)(sector.track / HEADS);
    }
}

/* Gives the result for one sector. The data of one that is flagged as unusable is not checked. */
static Word verify_sector(const Transfer *t, Sector sector, const uint8_t *expected)
{
    uint8_t data[FULL_TRACK_BYTES];
    TrackLabel label = b7700_track_label(t, sector.track);
    if (label.full_track != sector.full_track)
        return SECTOR_TIME_OUT;
    if (label.unusable[sector.sector] || !(t->job->cdl & (USE_PATTERN | VERIFY_ZEROS)))
        return 0;
    disk_peek_bytes(t->vm, t->unit, sector_offset(sector), data, sector_bytes(sector));
    return memcmp(data, expected, sector_bytes(sector)) != 0 ? DATA_ERROR : 0;
}

static void verify(Transfer *t)
{
    uint8_t expected[FULL_TRACK_BYTES];
    make_test_data(t, expected);
    for (Sector sector = first_sector(t->job); sector.track < end_track(t->job); sector.track++) {
        unsigned sectors = sector.full_track ? 1 : TRACK_SECTORS;
        pack_of(t->vm, t->unit)->cylinder = (uint16_t)(sector.track / HEADS);
        for (sector.sector = 0; sector.sector < sectors; sector.sector++) {
            t->result |= verify_sector(t, sector, expected);
            if (t->result) {
                report_address(t, to_decimal(b7700_sector_address(sector)),
                               t->job->cdl & USE_PATTERN ? 6 : 0);
                return;
            }
        }
    }
}

/* A full track is flagged, but has no spare to go to. */
static bool relocate(Transfer *t)
{
    static const uint8_t zeros[SEGMENT_BYTES];
    Sector sector = first_sector(t->job);
    unsigned spare = get32(t->job->cdl, SPARE_TO_USE) - 1;
    if (!sector.full_track && spare >= SPARES)
        return false;
    TrackLabel label = b7700_track_label(t, sector.track);
    if (label.full_track != sector.full_track) {
        t->result |= SECTOR_TIME_OUT;
        return true;
    }
    label.unusable[sector.sector] = true;
    b7700_label_track(t, sector.track, &label);
    if (!sector.full_track) {
        Sector to = spare_for(sector, spare);
        label = b7700_track_label(t, to.track);
        label.spare[spare].used = true;
        label.spare[spare].head = (uint8_t)(sector.track % HEADS);
        label.spare[spare].sector = (uint8_t)sector.sector;
        b7700_label_track(t, to.track, &label);
        disk_write_bytes(t->vm, t->unit, sector_offset(to), zeros, sizeof zeros);
    }
    return true;
}

/* Brings the arm to the first cylinder. Gives 0, or the result that ends the operation there. */
static Word seek(const Transfer *t)
{
    Pack *pack = pack_of(t->vm, t->unit);
    unsigned track = first_sector(t->job).track, event = EVENT_SEEK + t->unit - UNIT_PK0;
    bool moves = track / HEADS != pack->cylinder, conditional = t->job->cdl & CONDITIONAL;
    if (track >= PACK_TRACKS || (t->operation >= REPORT && t->operation <= CLEAR))
        return RESULT_NOT_READY;
    if (t->operation != READ && t->operation != VERIFY && !unit_writable(t->vm, t->unit))
        return WRITE_LOCKOUT;
    if (conditional && b7700_is_seeking(t->vm, t->unit))
        return DRIVE_SEEKING;
    pack->cylinder = (uint16_t)(track / HEADS);
    if (!conditional || !moves)
        return 0;
    vm_schedule(t->vm, event, vm_now(t->vm) + SEEK_CLOCKS);
    return RESULT_SEEK_INITIATED;
}

bool b7700_use_pack(Transfer *t)
{
    Pack *pack = pack_of(t->vm, t->unit);
    bool tests = t->operation == CDL_TEST || t->operation == ON_LINE_TEST;
    if (!tests && t->operation != WRITE && t->operation != READ &&
        (t->operation < REPORT || t->operation > RELOCATE))
        return false;
    if (!pack->used) {
        pack->used = true;
        t->result = FIRST_ACTION;
    } else if (tests) {
        pack->off_line = t->job->cdl & TAKE_OFF_LINE;
        t->result = unit_writable(t->vm, t->unit) ? 0 : WRITE_LOCKOUT;
    } else {
        t->result = seek(t);
    }
    if (tests || t->result)
        return true;
    if (t->operation == RELOCATE)
        return relocate(t);
    if (t->operation == READ && t->job->cdl & READ_ADDRESS)
        return read_address(t);
    if (t->operation == READ)
        read_sectors(t);
    else if (t->operation == WRITE)
        write_sectors(t);
    else if (t->operation == INITIALISE)
        initialise(t);
    else
        verify(t);
    return true;
}
