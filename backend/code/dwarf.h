/* Reads and writes a function's unwinding table, which tells how to find its caller from any of its
 * instructions (DWARF 4, section 6.4, in the .eh_frame form of the System V ABI, AMD64 supplement,
 * section 4.2.4).
 *
 * A table is one CIE (common information entry) and then one FDE (frame description entry). Its
 * rules are stated against the CFA (canonical frame address), which is the stack pointer as it was
 * before the call. */
#ifndef CORELIFT_BACKEND_CODE_DWARF_H
#define CORELIFT_BACKEND_CODE_DWARF_H

#include "backend/code/buffer.h"
#include "backend/code/image.h"

/* Finds a function's size and its whole table from its FDE. Returns false if that is NULL. */
bool dwarf_describe(const void *function, const uint8_t *fde, CodeImage *image);
const uint8_t *dwarf_fde(const uint8_t *table);
/* Makes a table describe the function at `text`, which must lie within 2 GB of it. */
void dwarf_relocate(uint8_t *table, const uint8_t *text);

typedef struct {
    CodeBuffer table;
    size_t fde;      /* where the FDE starts in the table */
    size_t location; /* the offset in the code from which the next rule holds */
} DwarfWriter;

/* Starts a table for a host whose calls push the return address. Here and below, registers have
 * their DWARF numbers. */
void dwarf_begin(DwarfWriter *writer, unsigned stack_pointer, unsigned return_address);
/* The rules that follow hold from this offset in the code. */
void dwarf_advance(DwarfWriter *writer, size_t location);
/* The CFA is so many bytes above the stack pointer. */
void dwarf_cfa_offset(DwarfWriter *writer, unsigned bytes);
/* The caller's value of a register is so many bytes below the CFA. */
void dwarf_saved(DwarfWriter *writer, unsigned reg, unsigned bytes);
/* These two push and pop the whole set of rules. */
void dwarf_remember_state(DwarfWriter *writer);
void dwarf_restore_state(DwarfWriter *writer);
/* Completes the table, but for dwarf_relocate(). */
void dwarf_end(DwarfWriter *writer, size_t text_size);

#endif
