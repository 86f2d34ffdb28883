/* Finds the name that a mistyped one was most likely meant for. */
#ifndef CORELIFT_SUPPORT_NEAR_MISS_H
#define CORELIFT_SUPPORT_NEAR_MISS_H

typedef struct {
    const char *wanted;
    const char *best; /* NULL until a name has come near enough */
    unsigned distance;
} NearMiss;

/* Makes the name the best, if it is near and no earlier one was as near. Case is ignored. */
void near_miss_consider(NearMiss *guess, const char *name);

#endif
