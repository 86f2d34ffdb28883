/* Runs a program inside this one: embed MACHINE PROGRAM [SYMBOL]
 * It shows what the guest prints, the word at the symbol, and where the cycles went. */
#include <corelift.h>
#include <inttypes.h>
#include <stdio.h>

static void show_text(void *stream, const CoreliftTransfer *transfer)
{
    if (transfer->text)
        fwrite(transfer->text, 1, transfer->text_size, (FILE *)stream);
}

static bool show_word(const Corelift *machine, const char *symbol, CoreliftError *error)
{
    CoreliftAddress address;
    uint64_t word;
    if (!corelift_find_address(machine, symbol, &address, error) ||
        !corelift_read_memory(machine, address, &word, 1, error))
        return false;
    printf("%s = %" PRIu64 "\n", symbol, word);
    return true;
}

static bool show_hottest(Corelift *machine, CoreliftError *error)
{
    CoreliftBlock block;
    size_t count;
    if (!corelift_profile_blocks(machine, &block, 1, &count, error))
        return false;
    if (count)
        printf("hottest: %s, with %" PRIu64 " of %" PRIu64 " cycles\n",
               block.symbol ? block.symbol : "no name", block.cycles, corelift_cycles(machine));
    return true;
}

/* A hundredth of the guest's second at a time, as a program with a display to update would. */
static bool run(Corelift *machine, CoreliftError *error)
{
    CoreliftStop stop;
    do
        stop = corelift_run(machine, corelift_cycles_per_second(machine) / 100, error);
    while (stop == CORELIFT_PAUSED);
    return stop == CORELIFT_HALTED;
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        fputs("usage: embed MACHINE PROGRAM [SYMBOL]\n", stderr);
        return 2;
    }
    CoreliftError error;
    Corelift *machine = corelift_create(argv[1], CORELIFT_JIT, &error);
    bool done = machine && corelift_attach_callback(machine, NULL, show_text, stdout, &error) &&
                corelift_load(machine, argv[2], NULL, &error) &&
                corelift_profile_start(machine, false, &error) && run(machine, &error) &&
                (argc < 4 || show_word(machine, argv[3], &error)) && show_hottest(machine, &error);
    if (!done)
        fprintf(stderr, "embed: %s\n", error.text);
    corelift_destroy(machine);
    return !done;
}
