/* libFuzzer's way in. $FUZZ_TARGET names the target. */
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *name = getenv("FUZZ_TARGET");
    FuzzTarget target = fuzz_target(name ? name : "");
    fuzz_require(target.run, "$FUZZ_TARGET names a target");
    target.run(&(Buffer){.data = (uint8_t *)data, .size = size}, target.machine);
    return 0;
}
