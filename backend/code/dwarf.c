#include "backend/code/dwarf.h"

/* The names are those of DWARF 4, section 7.23, and of the ABI. */
enum {
    DW_CFA_advance_loc4 = 0x04,
    DW_CFA_remember_state = 0x0A,
    DW_CFA_restore_state = 0x0B,
    DW_CFA_def_cfa = 0x0C,
    DW_CFA_def_cfa_offset = 0x0E,
    DW_CFA_offset = 0x80, /* plus a register */
    DW_EH_PE_sdata4 = 0x0B,
    DW_EH_PE_pcrel = 0x10
};

enum {
    CIE_VERSION = 1,
    STACK_SLOT = 8, /* in bytes */
    LEB128_BITS = 7,
    LEB128_MORE = 1 << LEB128_BITS,
    LEB128_DIGIT = LEB128_MORE - 1
};

/* Both kinds of entry start so. */
typedef struct {
    uint32_t length;       /* of all that follows this field */
    uint32_t cie_distance; /* back from this field to the CIE, or 0 in the CIE itself */
} EntryHeader;

typedef struct {
    EntryHeader header;
    int32_t text_distance; /* from this field */
    uint32_t text_size;
} FdeHeader;

static size_t entry_size(const uint8_t *entry)
{
    EntryHeader header;
    memcpy(&header, entry, sizeof header);
    return sizeof header.length + header.length;
}

bool dwarf_describe(const void *function, const uint8_t *fde, CodeImage *image)
{
    FdeHeader fields;
    if (!fde)
        return false;
    memcpy(&fields, fde, sizeof fields);
    const uint8_t *cie = fde + offsetof(EntryHeader, cie_distance) - fields.header.cie_distance;
    *image = (CodeImage){function, cie, fields.text_size, (size_t)(fde - cie) + entry_size(fde)};
    return true;
}

const uint8_t *dwarf_fde(const uint8_t *table)
{
    return table + entry_size(table);
}

void dwarf_relocate(uint8_t *table, const uint8_t *text)
{
    uint8_t *field = table + entry_size(table) + offsetof(FdeHeader, text_distance);
    int32_t distance = (int32_t)(text - field);
    memcpy(field, &distance, sizeof distance);
}

static void write_byte(DwarfWriter *writer, unsigned byte)
{
    buffer_append(&writer->table, byte, 1);
}

static void write_unsigned(DwarfWriter *writer, unsigned number)
{
    for (; number > LEB128_DIGIT; number >>= LEB128_BITS)
        write_byte(writer, LEB128_MORE | (number & LEB128_DIGIT));
    write_byte(writer, number);
}

/* A header holds sizes, so it is filled in only when its entry is complete. */
static void reserve_header(DwarfWriter *writer, size_t size)
{
    for (size_t i = 0; i < size; i += sizeof(uint32_t))
        buffer_append(&writer->table, 0, sizeof(uint32_t));
}

static void fill_header(DwarfWriter *writer, size_t start, const void *header, size_t size)
{
    if (!writer->table.out_of_memory)
        memcpy(writer->table.bytes + start, header, size);
}

/* Pads the entry with zeros, which are DW_CFA_nop, and returns its length field. */
static uint32_t end_entry(DwarfWriter *writer, size_t start)
{
    buffer_align(&writer->table);
    return (uint32_t)(writer->table.size - start - sizeof(uint32_t));
}

static void write_cie(DwarfWriter *writer, unsigned stack_pointer, unsigned return_address)
{
    /* The z announces data of a stated length, and the R says that it gives the form of addresses.
     */
    static const char augmentation[] = "zR";
    reserve_header(writer, sizeof(EntryHeader));
    write_byte(writer, CIE_VERSION);
    for (size_t i = 0; i < sizeof augmentation; i++)
        write_byte(writer, (unsigned char)augmentation[i]);
    write_unsigned(writer, 1);                      /* the code alignment factor */
    write_byte(writer, -STACK_SLOT & LEB128_DIGIT); /* the data alignment factor, which is signed */
    write_byte(writer, return_address);
    write_unsigned(writer, 1); /* the length of the augmentation's data */
    write_byte(writer, DW_EH_PE_pcrel | DW_EH_PE_sdata4);

    /* On entry, the stack holds only the return address. */
    write_byte(writer, DW_CFA_def_cfa);
    write_unsigned(writer, stack_pointer);
    write_unsigned(writer, STACK_SLOT);
    dwarf_saved(writer, return_address, STACK_SLOT);
    EntryHeader header = {.length = end_entry(writer, 0)};
    fill_header(writer, 0, &header, sizeof header);
}

void dwarf_begin(DwarfWriter *writer, unsigned stack_pointer, unsigned return_address)
{
    *writer = (DwarfWriter){.location = 0};
    write_cie(writer, stack_pointer, return_address);
    writer->fde = writer->table.size;
    reserve_header(writer, sizeof(FdeHeader));
    write_unsigned(writer, 0); /* the length of the augmentation's data */
}

void dwarf_advance(DwarfWriter *writer, size_t location)
{
    write_byte(writer, DW_CFA_advance_loc4);
    buffer_append(&writer->table, location - writer->location, sizeof(uint32_t));
    writer->location = location;
}

void dwarf_cfa_offset(DwarfWriter *writer, unsigned bytes)
{
    write_byte(writer, DW_CFA_def_cfa_offset);
    write_unsigned(writer, bytes);
}

void dwarf_saved(DwarfWriter *writer, unsigned reg, unsigned bytes)
{
    write_byte(writer, DW_CFA_offset + reg);
    write_unsigned(writer, bytes / STACK_SLOT);
}

void dwarf_remember_state(DwarfWriter *writer)
{
    write_byte(writer, DW_CFA_remember_state);
}

void dwarf_restore_state(DwarfWriter *writer)
{
    write_byte(writer, DW_CFA_restore_state);
}

void dwarf_end(DwarfWriter *writer, size_t text_size)
{
    size_t cie_distance = writer->fde + offsetof(EntryHeader, cie_distance);
    FdeHeader header = {.header = {end_entry(writer, writer->fde), (uint32_t)cie_distance},
                        .text_size = (uint32_t)text_size};
    fill_header(writer, writer->fde, &header, sizeof header);
}
