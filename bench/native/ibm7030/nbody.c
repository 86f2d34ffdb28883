#include "bench/native/twin.h"

#include <math.h>

enum {
    BODIES = 16,
    STEPS = 25,
    AXES = 3
};

typedef struct {
    double place[AXES], speed[AXES], mass;
} Body;

static const double dt = 0.03125;

static void pull(Body *a, Body *b)
{
    double apart[AXES], square = 0.25;
    for (int k = 0; k < AXES; k++) {
        apart[k] = a->place[k] - b->place[k];
        square += apart[k] * apart[k];
    }
    double strength = dt / (square * sqrt(square));
    for (int k = 0; k < AXES; k++) {
        a->speed[k] -= apart[k] * (strength * b->mass);
        b->speed[k] += apart[k] * (strength * a->mass);
    }
}

uint64_t twin(uint64_t rounds)
{
    Body bodies[BODIES];
    int64_t answer = 0;
    while (rounds--) {
        int64_t count = opaque(BODIES);
        double energy = 0;
        for (int64_t i = 0; i < count; i++) {
            double x = (double)i - 7.5, y = x * x / 8 - 3;
            bodies[i] = (Body){{x, y, x * y / 16}, {0}, 1 + (double)i / 8};
        }
        for (int step = 0; step < STEPS; step++) {
            for (int64_t i = 0; i < count; i++)
                for (int64_t j = i + 1; j < count; j++)
                    pull(&bodies[i], &bodies[j]);
            for (int64_t i = 0; i < count; i++)
                for (int k = 0; k < AXES; k++)
                    bodies[i].place[k] += bodies[i].speed[k] * dt;
        }
        for (int64_t i = 0; i < count; i++)
            for (int k = 0; k < AXES; k++)
                energy += bodies[i].speed[k] * bodies[i].speed[k] * bodies[i].mass;
        answer = opaque((int64_t)(energy * 1000));
    }
    return (uint64_t)answer;
}
