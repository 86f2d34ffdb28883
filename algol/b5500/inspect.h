/* Looks into a job on the B5500, for the tools. target.h says what each of these does. */
#ifndef CORELIFT_ALGOL_B5500_INSPECT_H
#define CORELIFT_ALGOL_B5500_INSPECT_H

#include "algol/target.h"

bool b5500_job_end(const Vm *vm, JobEnd *end);
bool b5500_segment_address(const Vm *vm, uint32_t segment, uint64_t *address);
bool b5500_segment_at(const Vm *vm, uint64_t address, uint32_t *segment, uint64_t *start);
size_t b5500_activations(const Vm *vm, Activation *activations, size_t capacity);
bool b5500_array_size(const Vm *vm, uint64_t cell, const uint64_t *indexes, size_t count,
                      uint64_t *size);
bool b5500_array_word(const Vm *vm, uint64_t cell, const uint64_t *indexes, size_t count,
                      uint64_t *word);
bool b5500_cell_value(const Vm *vm, uint64_t cell, uint64_t *word);

/* A word is eight characters on the disk, one in each byte of its image. */
enum {
    B5500_DISK_WORD_BYTES = 8
};
void b5500_encode_disk(const uint64_t *words, size_t count, uint8_t *bytes);
void b5500_decode_disk(const uint8_t *bytes, size_t count, uint64_t *words);

#endif
