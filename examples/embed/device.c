/* Plays a unit of the guest's: device MACHINE READER [RECORDING]
 * The card reader is a thermometer, which takes a second over each reading. An ALGOL program
 * averages three, and a breakpoint shows its progress. */
#include <corelift.h>
#include <stdio.h>

static const char program[] = "BEGIN\n"
                              "  FILE IN SENSOR (1, 10); FILE OUT REPORT 4 (1, 15);\n"
                              "  FORMAT MEAN (\"MEAN\", F5.1);\n"
                              "  INTEGER COUNT; REAL READING, SUM;\n"
                              "  DO BEGIN\n"
                              "    READ (SENSOR, /, READING);\n"
                              "    SUM := SUM + READING;\n"
                              "    COUNT := COUNT + 1\n"
                              "  END UNTIL COUNT = 3;\n"
                              "  WRITE (REPORT, MEAN, SUM / COUNT)\n"
                              "END.\n";

/* It gets a degree warmer with each card. */
static void thermometer(void *context, CoreliftRecord *record)
{
    const uint64_t *second = (const uint64_t *)context;
    if (record->question == CORELIFT_TIME)
        record->cycles = *second;
    else
        snprintf(record->text, CORELIFT_TEXT_SIZE, "%d,", 15 + (int)record->address);
}

static void show_text(void *stream, const CoreliftTransfer *transfer)
{
    if (transfer->text)
        fwrite(transfer->text, 1, transfer->text_size, (FILE *)stream);
}

static bool run(Corelift *machine, CoreliftError *error)
{
    CoreliftStop stop;
    CoreliftLine at;
    double sum;
    while ((stop = corelift_run(machine, CORELIFT_NO_LIMIT, error)) == CORELIFT_HIT)
        if (corelift_find_line(machine, 0, &at) &&
            corelift_read_variable(machine, "SUM", &sum, error))
            printf("line %u: the sum is %g, after %u s\n", at.line, sum,
                   (unsigned)(corelift_cycles(machine) / corelift_cycles_per_second(machine)));
    return stop == CORELIFT_HALTED;
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        fputs("usage: device MACHINE READER [RECORDING]\n", stderr);
        return 2;
    }
    CoreliftError error;
    Corelift *machine = corelift_create(argv[1], CORELIFT_JIT, &error);
    uint64_t second = machine ? corelift_cycles_per_second(machine) : 0;
    bool done = machine && corelift_attach_callback(machine, NULL, show_text, stdout, &error) &&
                corelift_load_text(machine, "mean.alg", program, NULL, &error) &&
                (argc < 4 || corelift_record(machine, argv[3], &error)) &&
                corelift_attach_device(machine, argv[2], thermometer, &second, &error) &&
                corelift_add_breakpoint(machine, "8", NULL, &error) && run(machine, &error) &&
                corelift_record(machine, NULL, &error);
    if (!done)
        fprintf(stderr, "device: %s\n", error.text);
    corelift_destroy(machine);
    return !done;
}
