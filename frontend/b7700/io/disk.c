/* The head-per-track disk file (chapter IV, section 3). Its maintenance segments follow the
 * ordinary ones in the medium. */
#include "devices/disk.h"

#include "frontend/b7700/io/io.h"

#define MILLIONS    FIELD(33, 2)
#define MAINTENANCE BIT(24)

#define WRITE_LOCKOUT UINT64_C(0x201)

enum {
    WRITE = 0x50,
    READ,
    CHECK,
    BYTE_CLOCKS = 40,
    SEGMENT_CLOCKS = SEGMENT_BYTES * BYTE_CLOCKS,
    TRACK_SEGMENTS = 88,
    TURN_CLOCKS = TRACK_SEGMENTS * SEGMENT_CLOCKS
};

Word b7700_disk_address(Word cdl)
{
    return get(cdl, MILLIONS) << 24 | get(cdl, CDL_ADDRESS);
}

uint64_t b7700_disk_latency(Vm *vm, Word address)
{
    uint64_t start = (uint64_t)(from_decimal(address) % TRACK_SEGMENTS) * SEGMENT_CLOCKS;
    return (start + TURN_CLOCKS - vm_now(vm) % TURN_CLOCKS) % TURN_CLOCKS;
}

uint64_t b7700_turning_disk_clocks(Vm *vm, unsigned unit, const Job *job)
{
    (void)unit; /* They all turn in step. */
    return ANSWER_CLOCKS + b7700_disk_latency(vm, b7700_disk_address(job->cdl)) +
           b7700_buffer_frames(job) * BYTE_CLOCKS;
}

bool b7700_use_disk(Transfer *t)
{
    if (t->operation < WRITE || t->operation > CHECK)
        return false;
    bool maintenance = t->job->cdl & MAINTENANCE;
    uint64_t segment = from_decimal(b7700_disk_address(t->job->cdl));
    uint64_t first = (segment + (maintenance ? DISK_SEGMENTS : 0)) * SEGMENT_BYTES;
    uint64_t end =
        (uint64_t)(DISK_SEGMENTS + (maintenance ? MAINTENANCE_SEGMENTS : 0)) * SEGMENT_BYTES;
    size_t count = b7700_buffer_frames(t->job);
    if (t->operation == WRITE) {
        b7700_fetch_frames(t, count);
        fill_out(&t->frames, SEGMENT_BYTES);
        if (t->frames.size &&
            (first + t->frames.size > end ||
             !disk_write_bytes(t->vm, t->unit, first, t->frames.data, t->frames.size)))
            t->result |= unit_writable(t->vm, t->unit) ? RESULT_NOT_READY : WRITE_LOCKOUT;
    } else if (count && first + count <= end && buffer_extend(&t->frames, count) &&
               disk_read_bytes(t->vm, t->unit, first, t->frames.data, count)) {
        b7700_deposit_frames(t, t->frames.data, t->operation == READ ? count : 0);
    } else if (count) {
        t->result |= RESULT_NOT_READY;
    }
    return true;
}
