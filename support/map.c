#include "support/map.h"

#include <stdlib.h>

static bool grow(Map *map)
{
    Map bigger = {.capacity = map->capacity ? 2 * map->capacity : 64, .count = map->count};
    bigger.slots = calloc(bigger.capacity, sizeof *bigger.slots);
    if (!bigger.slots)
        return false;
    for (size_t i = 0; i < map->capacity; i++)
        if (map->slots[i].value)
            *map_slot(&bigger, map->slots[i].key) = map->slots[i];
    free(map->slots);
    *map = bigger;
    return true;
}

bool map_add(Map *map, uint64_t key, void *value)
{
    if (2 * map->count >= map->capacity && !grow(map))
        return false;
    *map_slot(map, key) = (MapSlot){key, value};
    map->count++;
    return true;
}

void *map_obtain(Map *map, uint64_t key, size_t size)
{
    void *value = map_get(map, key);
    if (value)
        return value;
    value = calloc(1, size);
    if (value && map_add(map, key, value))
        return value;
    free(value);
    return NULL;
}

void map_forget(Map *map)
{
    free(map->slots);
    *map = (Map){0};
}

void map_clear(Map *map)
{
    for (size_t i = 0; i < map->capacity; i++)
        free(map->slots[i].value);
    map_forget(map);
}
