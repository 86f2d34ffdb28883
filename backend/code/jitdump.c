#include "backend/code/jitdump.h"

#include "support/file.h"

#include <elf.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

enum {
    MAGIC = 0x4A695444, /* "JiTD" */
    VERSION = 1,
    RECORD_CODE_LOAD = 0,
#ifdef __aarch64__
    HOST = EM_AARCH64
#else
    HOST = EM_X86_64
#endif
};

typedef struct {
    uint32_t magic, version, size, host, padding, process;
    uint64_t time, flags;
} Header;

/* The name and then the code follow it. */
typedef struct {
    uint32_t kind, size;
    uint64_t time;
    uint32_t process, thread;
    uint64_t mapped_at, address, code_size, number;
} CodeLoad;

/* The clock of `perf record -k mono`. */
static uint64_t nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

FILE *jitdump_open(const char *folder, Error *error)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/jit-%ld.dump", folder, (long)getpid());
    int file = open(path, O_RDWR | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0600);
    FILE *dump = file < 0 ? NULL : fdopen(file, "w");
    Header header = {MAGIC, VERSION, sizeof header, HOST, 0, (uint32_t)getpid(), nanoseconds(), 0};
    /* perf learns of the file by seeing it mapped as code. */
    if (dump && fwrite(&header, sizeof header, 1, dump) == 1 && fflush(dump) == 0 &&
        mmap(NULL, sizeof header, PROT_READ | PROT_EXEC, MAP_PRIVATE, file, 0) != MAP_FAILED)
        return dump;
    file_error(path, error);
    if (dump)
        fclose(dump);
    else if (file >= 0)
        close(file);
    return NULL;
}

void jitdump_add(FILE *dump, const CodeImage *image, const char *name)
{
    size_t name_size = strlen(name) + 1;
    CodeLoad record = {.kind = RECORD_CODE_LOAD,
                       .size = (uint32_t)(sizeof record + name_size + image->text_size),
                       .time = nanoseconds(),
                       .process = (uint32_t)getpid(),
                       .thread = (uint32_t)gettid(),
                       .mapped_at = (uintptr_t)image->text,
                       .address = (uintptr_t)image->text,
                       .code_size = image->text_size,
                       .number = (uint64_t)ftell(dump)}; /* It need only be unique. */
    if (!image->text_size)
        return;
    fwrite(&record, sizeof record, 1, dump);
    fwrite(name, name_size, 1, dump);
    fwrite(image->text, image->text_size, 1, dump);
    fflush(dump);
}
