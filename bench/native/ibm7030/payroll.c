#include "bench/native/twin.h"

enum {
    PEOPLE = 500,
    EXEMPT = 5200
};

typedef struct {
    int64_t rate, hours, dues, gross, net, year;
} Person;

uint64_t twin(uint64_t rounds)
{
    static Person file[PEOPLE];
    int64_t total = 0;
    for (int64_t i = 0, n = PEOPLE; n > 0; i++, n--)
        file[i] = (Person){150 + n * 37 % 400, 300 + n * 11 % 170, 25 + n * 25 % 200, 0, 0, 0};
    opaque((intptr_t)file);
    while (rounds--) {
        total = 0;
        for (Person *person = file, *end = file + opaque(PEOPLE); person < end; person++) {
            person->gross = (person->rate * person->hours + 5) / 10;
            int64_t taxable = person->gross > EXEMPT ? person->gross - EXEMPT : 0;
            person->net = person->gross - (taxable * 18 + 50) / 100 - person->dues;
            person->year += person->net;
            total += person->net;
        }
        total = opaque(total);
    }
    return (uint64_t)total;
}
