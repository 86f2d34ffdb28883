#include "bench/native/b1900/bits.h"

uint64_t twin(uint64_t rounds)
{
    static uint8_t bytes[4096 + 8];
    static uint16_t table[256];
    uint16_t crc = 0;
    fill(bytes, 2048);
    while (rounds--) {
        unsigned polynomial = (unsigned)opaque(0x1021);
        for (unsigned i = 0; i < 256; i++) {
            unsigned entry = i << 8;
            for (unsigned bit = 0; bit < 8; bit++)
                entry = entry & 0x8000 ? entry << 1 ^ polynomial : entry << 1;
            table[i] = (uint16_t)entry;
        }
        crc = 0;
        for (unsigned i = 0; i < 4096; i++)
            crc = (uint16_t)(crc << 8 ^ table[crc >> 8 ^ bytes[i]]);
        crc = (uint16_t)opaque(crc);
    }
    return crc;
}
