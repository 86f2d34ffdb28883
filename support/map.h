/* A hash table from numbers to pointers. All zero is an empty one. Entries are never removed. */
#ifndef CORELIFT_SUPPORT_MAP_H
#define CORELIFT_SUPPORT_MAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t key;
    void *value; /* NULL in an unused slot */
} MapSlot;

typedef struct {
    MapSlot *slots;
    size_t capacity, count;
} Map;

static inline MapSlot *map_slot(const Map *map, uint64_t key)
{
    for (size_t i = (key ^ key >> 32) * UINT64_C(0x9E3779B97F4A7C15) >> 32;; i++) {
        MapSlot *slot = &map->slots[i & (map->capacity - 1)];
        if (!slot->value || slot->key == key)
            return slot;
    }
}

static inline void *map_get(const Map *map, uint64_t key)
{
    return map->count ? map_slot(map, key)->value : NULL;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares a variable. `break` goes on to the next. */
#define MAP_FOR_EACH(type, name, map)                                                              \
    for (size_t name##_slot = 0; name##_slot < (map).capacity; name##_slot++)                      \
        for (type *name = (map).slots[name##_slot].value; name; name = NULL)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The value for a key, which is `size` zeroed bytes if it had none. NULL if memory runs out. */
void *map_obtain(Map *map, uint64_t key, size_t size);
/* Adds a new key, with a value that the caller has allocated. Returns false if memory runs out. */
bool map_add(Map *map, uint64_t key, void *value);
/* Empties the map, and leaves its values to the caller. */
void map_forget(Map *map);
/* Frees the values too. */
void map_clear(Map *map);

#endif
