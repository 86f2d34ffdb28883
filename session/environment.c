#include "session/environment.h"

#include "support/number.h"

#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>

static bool check_size(const char *name, const char *unit, Error *error)
{
    const char *text = getenv(name);
    uint64_t size;
    return !text || number_parse(text, 10, UINT32_MAX, unit, &size, error) ||
           error_prefix(error, "%s: ", name);
}

/* Any value turns a switch on, so one that says the opposite is a mistake. */
static bool check_switch(const char *name, Error *error)
{
    static const char *const denials[] = {"0", "off", "no", "false"};
    const char *text = getenv(name);
    for (size_t i = 0; text && i < sizeof denials / sizeof *denials; i++)
        if (!strcasecmp(text, denials[i]))
            return error_set(error, "%s: '%s' would turn it on; unset it to turn it off", name,
                             text);
    return true;
}

bool environment_check(FILE *messages, Error *error)
{
    const char *cache = getenv("CORELIFT_CACHE");
    struct stat status;
    if (messages && cache && strcasecmp(cache, "off") != 0 && stat(cache, &status) == 0 &&
        !S_ISDIR(status.st_mode))
        fprintf(messages, "corelift: CORELIFT_CACHE: %s is not a folder, so no code is kept\n",
                cache);
    return check_size("CORELIFT_CODE_KB", "number of kilobytes", error) &&
           check_size("CORELIFT_CACHE_MB", "number of megabytes", error) &&
           check_switch("CORELIFT_ONLY_LLVM", error) && check_switch("CORELIFT_TRACE", error) &&
           check_switch("CORELIFT_LIST_REGIONS", error);
}
