#include "algol/language/file_declaration.h"

#include <string.h>

/* Most of the numbers differ only in how Burroughs' MCP might have spooled or labelled the file. */
FileMedium file_type_medium(uint64_t type)
{
    static const FileMedium media[] = {
        [0] = FILE_ON_PUNCH,    [1] = FILE_ON_PRINTER,  [2] = FILE_ON_TAPE,
        [3] = FILE_ON_TAPE,     [4] = FILE_ON_PRINTER,  [5] = FILE_ON_TAPE,
        [6] = FILE_ON_PRINTER,  [7] = FILE_ON_TAPE,     [8] = FILE_ON_TAPE,
        [9] = FILE_ON_TAPE,     [10] = FILE_ON_DISK,    [11] = FILE_ON_CONSOLE,
        [12] = FILE_ON_DISK,    [13] = FILE_ON_DISK,    [14] = FILE_ON_CONSOLE,
        [15] = FILE_ON_PRINTER, [16] = FILE_ON_PRINTER, [17] = FILE_ON_PRINTER,
        [18] = FILE_ON_PRINTER, [19] = FILE_ON_CONSOLE, [20] = FILE_ON_PUNCH,
        [21] = FILE_ON_PUNCH,   [22] = FILE_ON_PUNCH,   [23] = FILE_ON_PUNCH,
        [24] = FILE_ON_PUNCH,   [25] = FILE_ON_PUNCH,   [26] = FILE_ON_DISK,
    };
    return type < sizeof media / sizeof *media ? media[type] : FILE_ON_NOTHING;
}

bool file_type_of_word(const char *word, uint32_t *type)
{
    static const struct {
        const char *word;
        FileType type;
    } words[] = {
        {"PUNCH", FILE_TYPE_PUNCH},         {"PRINT", FILE_TYPE_PRINTER},
        {"TAPE", FILE_TYPE_TAPE},           {"CARD", FILE_TYPE_TAPE},
        {"DISK", FILE_TYPE_DISK_RANDOM},    {"RANDOM", FILE_TYPE_DISK_RANDOM},
        {"PROTECT", FILE_TYPE_DISK_RANDOM}, {"SERIAL", FILE_TYPE_DISK_SERIAL},
        {"UPDATE", FILE_TYPE_DISK_UPDATE},  {"SPO", FILE_TYPE_CONSOLE},
        {"REMOTE", FILE_TYPE_REMOTE},
    };
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (!strcmp(words[i].word, word)) {
            *type = words[i].type;
            return true;
        }
    return false;
}
