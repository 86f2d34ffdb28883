/* Every threshold of the policy, with its reason. */
#ifndef CORELIFT_RUNTIME_JIT_POLICY_FIGURES_H
#define CORELIFT_RUNTIME_JIT_POLICY_FIGURES_H

/* The shipped options. */
enum {
    DEFAULT_CACHE_BYTES = 48 << 20,
    DEFAULT_WARM_UP = 40000,
    DEFAULT_RECORDING = 6000
};

/* What things cost, in interpreted steps. */
enum {
    EXIT_COST = 24, /* Leaving compiled code for want of more, and finding the way back. */
    LIFT_COST = 8,  /* Lifting an operation, as a multiple of evaluating it. */
    /* For each IR instruction, about twice the cost of compiling it again. */
    ORPHAN_COST = 16,
    /* For each IR instruction, about ten times the cost of joining, so that joining takes at most a
     * tenth of the run. */
    JOIN_COST = 600,
    LARGE_JOIN_COST = 3000, /* What it must have run first, in a very large program. */
    /* For each byte of the cache, a few times the cost of filling it again. */
    EVICTION_COST = 10,
    /* For each IR instruction, what a quick region must run to have paid for its making. */
    PAYBACK_STEPS = 100
};

/* The budget is kept in nanoseconds. The `corelift` program reads them from the clock. A test must
 * do the same on every run, and the library's host may have threads of its own, so there the costs
 * are these estimates for a typical host. */
enum {
    ENTRY_NANOSECONDS = 70,   /* Entering compiled code. */
    PROBE_NANOSECONDS = 20,   /* Stopping the interpreter to look up one key. */
    LIFT_NANOSECONDS = 500,   /* For each operation. */
    BUILD_NANOSECONDS = 100,  /* For each IR instruction that is lifted. */
    EVALUATE_NANOSECONDS = 6, /* For each that is evaluated. */
    DIRECT_NANOSECONDS = 100, /* For each that the direct compiler compiles. */
    /* Its first region also touches many new pages, of its own code and of the code space. */
    FIRST_REGION_NANOSECONDS = 100000,
    MERGE_NANOSECONDS = 1000, /* For each that the passes work on. */
    LLVM_NANOSECONDS = 15000, /* For each that LLVM compiles. */
    LOAD_LLVM_NANOSECONDS = 30000000,
    SAVE_NANOSECONDS = 2, /* For each byte of the code cache that goes to the disk cache. */
    /* The first sites of a run each touch new pages of the tables of keys. That happens in compiled
     * code, where the clock is not read, and so it is always charged by this estimate. */
    PAGE_NANOSECONDS = 2000,
    PAGED_SITES = 200,
    /* This much is small beside the time that it takes to start the process. */
    OPENING_BUDGET = 400000,
    /* A recording waits until it can afford enough code to be found again between slices. */
    LEAST_RECORDING_BUDGET = 300000,
    /* A small program's code is soon found again. The first recording touches many new pages. */
    FIRST_RECORDING_BUDGET = 170000,
    SMALL_RECORDING_BUDGET = 100000,
    AMPLE_RECORDINGS = 3, /* With so many times as much, it need not wait for an exit. */
    /* So much of the interpreter's time, as a divisor, is ventured on translation. Should none of
     * it ever pay, that is all that the run loses. */
    VENTURED_SHARE = 10,
    /* Compiled code takes about so much of the interpreter's time, as a divisor. */
    COMPILED_SHARE = 8,
    /* Work that takes so many times its estimate, and so much more for page faults, is taken to
     * have been held up by the host. The rest of its time is not counted. */
    HELD_UP_FACTOR = 4,
    HELD_UP_NANOSECONDS = 300000,
    /* Beside a lap of so many steps, reading the clock takes little time, unless they are all
     * compiled. So laps are longer while compiled code is well ahead. */
    LAP_STEPS = 4000,
    LONG_LAP_STEPS = 200000,
    LONG_LAP_BUDGET = 2000000, /* This is more than a long lap could lose unseen. */
    PACE_INTERVAL = 100000,    /* The interpreter is timed after so many of its steps. */
    PACE_MEMORY = 8,           /* A pace is the mean of about so many slices. */
    LEAST_TIMED_STEPS = 200    /* Fewer take too little time to measure. */
};

/* Recording is slower than interpreting, so it has to be earned. Each region that the program comes
 * back to earns credit, and each recording spends one. While there is credit the threshold falls
 * towards the warm-up; when there is none it doubles, so that code which never repeats is recorded
 * ever more seldom. */
enum {
    FIRST_WARM_UPS = 3, /* Without a clock the first wait is longer, to spare a tiny run. */
    /* A recording that has met nothing new for so many steps has what it has met compiled. It then
     * goes on from wherever that code is left, */
    FAMILIAR_STEPS = 400,
    COMPILED_DISCOUNT = 128, /* and so many steps of that code count as one of its own. */
    /* An overlay that is compiled in pieces is woken piece by piece whenever it returns. So a
     * recording waits longer there before it compiles, and may overrun by so many blocks and so
     * many nanoseconds to reach the end. */
    FAMILIAR_OVERLAY_STEPS = 4000,
    OVERRUN_BLOCKS = 1000,
    OVERRUN_NANOSECONDS = 200000,
    HIGHEST_THRESHOLD = 4000000, /* A program that settles down late is still noticed. */
    CREDIT_PER_REGION = 3,
    MOST_CREDIT = 16,     /* A good start must not pay for a long run of useless recordings. */
    UNEARNED_FRACTION = 3 /* With no credit, a recording's length is divided by this. */
};

/* The interpreter may stop anywhere, but compiled code can be entered only where a block starts. So
 * after each slice the engine takes a few short steps, called probes, and looks up each key. Just
 * after compiled code has been left, more is likely to be near, so there are more probes and the
 * slices start short. A recording probes for longer still, so as not to begin in mid-block. */
enum {
    PROBES_AFTER_SLICE = 1,
    PROBES_AFTER_EXIT = 4,
    PROBES_IN_RECORDING = 64,
    SHORTEST_SLICE = 16,      /* In cycles. Each slice is a quarter longer than the last, */
    SLICE_NANOSECONDS = 8000, /* until it takes so long. */
    /* Where the last gap from a place was long, the slices start again this share before its end.
     */
    LEAP_MARGIN = 16,
    SHORTEST_LEAP = 1000,  /* In cycles. */
    LONGEST_SEARCH = 20000 /* Steps spent in looking for each place of engine_expect(). */
};

/* Where compiled code is left again at once, time after time, the interpreter alone is quicker.
 * Each back-off is over twice as long as the last, until compiled code pays again. */
enum {
    MOST_GAIN = 8000, /* A gain beyond the time of so many steps goes to the budget. */
    MOST_LOSS = 4000, /* A loss of the time of so many starts a back-off. */
    SHORTEST_BACKOFF = 10 * MOST_LOSS,
    LONGEST_BACKOFF = 200 * MOST_LOSS
};

/* Compiled code keeps no counts. It is left at intervals instead, and the region that it was in is
 * credited with all the steps since the last such sample. */
enum {
    SAMPLE_CYCLES = 1 << 16,
    SELDOM_SAMPLE_CYCLES = 1 << 18, /* This serves for old regions and very large programs. */
    OLD_STEPS = 10000000,           /* A region that has run so many is old. */
    REVIEW_SHARE = 256,    /* It is reviewed when its steps have grown by one part in so many. */
    JOIN_STEPS = 800000,   /* A quick region runs so many before it is joined. */
    LEAST_JOIN_SHARE = 32, /* Joining it again must add one part in so many to its steps. */
    /* Its blocks are merged after so many steps, and so many more for each IR instruction. That is
     * done again each time that its steps have grown so many times, in case it has moved on. */
    MERGE_STEPS = 1200000,
    MERGE_COST = 3000,
    MERGE_GROWTH = 60,
    SHARED_MERGE = 8,         /* The first wait is divided by this where processors share code. */
    TIER_UP_STEPS = 20000000, /* It runs so many before it goes to LLVM, however small it is. */
    /* Loading LLVM holds up the guest's thread too, by more than a shorter run could get back. */
    LOAD_LLVM_STEPS = 200000000,
    /* It runs so many more for each IR instruction, which take about half as long as LLVM will.
     * LLVM's code is only a little quicker than merged code. */
    TIER_UP_COST = 50000,
    OPERATION_SIZE = 8, /* Both costs count no more IR instructions than this to an operation. */
    /* LLVM's time grows as the square of a region's size, and it saves only a part of the run time.
     * So it also waits until so many IR instructions have run for each unit of that square. */
    TIER_UP_WORK = 50,
    /* On the way to each merge, and to LLVM, it is rehearsed so many times, and once more for so
     * many of its IR instructions. That spreads the rehearsals over all that it does. */
    LEAST_REHEARSALS = 14,
    REHEARSED_SIZE = 300,
    MOST_REHEARSALS = 48,
    /* They fall in the last quarter of the wait and so many steps before it, but never in the first
     * third. Any that came sooner would more often be wasted, on a run that ends first. */
    REHEARSED_STEPS = 10000000,
    AT_ONCE_STEPS = 2000, /* This replaces them under EngineOptions.optimise_at_once. */
    AT_ONCE_REHEARSALS = LEAST_REHEARSALS / 2, /* In so many; LLVM waits for twice as many. */
    /* These take some twenty times as long as the system calls for a batch of links. */
    LINK_STEPS = 200000,
    LONGEST_INSTALL_DELAY = 2000
};

/* Surveys of computed jumps. */
enum {
    SURVEY_STEPS =
        200000, /* The first rehearsal waits for so many, and each later one twice as long. */
    SURVEY_MEMORY = 4,      /* One is judged by the new targets of about so many rehearsals. */
    PROMISING_TARGETS = 16, /* So many start one, */
    FEWEST_NEW_TARGETS = 6, /* and fewer than these end it. */
    MANY_TARGETS = 512      /* A host predicts fewer than these well enough as indirect jumps. */
};

/* Sizes, in IR instructions. */
enum {
    REGION_SIZE = 6000,    /* LLVM's time grows faster than the size, so this is kept small. */
    JOINED_SIZE = 30000,   /* The direct compiler's does not. */
    MERGED_SIZE = 8000,    /* The passes work on no more than about this. */
    UNSAMPLED_SIZE = 3000, /* Such sites may be cold, or may be short links between hot ones. */
    SPLIT_SIZE = 24        /* So many take as long as going from one block to the next. */
};

enum {
    /* A shorter block runs on over another's start, which repeats code but saves a jump. */
    LONG_BLOCK_STEPS = 40,
    /* A loop of so few operations is unrolled, if it is known to end within so many more steps. */
    LONGEST_UNROLLED = 6,
    MOST_REPEATS = 32,
    /* A program that has had more operations lifted than these is large, or very large. */
    FEW_OPERATIONS = 600,
    MANY_OPERATIONS = 12000,
    /* After so many discards, each further one doubles the runs that a site needs. */
    DISCARDS_TOLERATED = 4,
    MOST_DOUBLINGS = 20,
    /* Less compiling than this is quicker to do again than to keep in a file. */
    LEAST_SAVED_MILLISECONDS = 5
};

/* Code that changes. A word that changes alone has been patched. One patch may be a program setting
 * itself up, but a second suggests that there will be more. A word that changes with most of its
 * neighbours has been overlaid, and starts afresh. Between the two, it is given longer. */
enum {
    PATCHES_TOLERATED = 2,
    PATCH_SCORE = 6,
    DOUBTFUL_SCORE = 1,
    VOLATILE_SCORE = PATCHES_TOLERATED * PATCH_SCORE,
    MOST_PATCHED_WORDS = 2, /* No more neighbours than this change in a plain patch. */
    LEAST_OVERLAID_WORDS = 4,
    SHORTEST_STAY = 150, /* Putting a small region to sleep and reviving it costs so many steps. */
    HASTE_TOLERATED = 4,
    HASTE_STEPS = 4000000,    /* After so long, haste says nothing of the code that is there. */
    OVERLAY_STEPS = 30000000, /* Code that has stayed so long is treated as resident. */
    GATHER_RETURNS = 16,      /* So many revivals of a region cost about as much as compiling it. */
    GATHERED_SITES = 256,
    IDENTIFYING_WORDS = 3, /* Less code than this, in words or in bits, recurs by chance. */
    IDENTIFYING_BITS = 96,
    /* Ordinary code is the quicker, so code that keeps to a few places is lifted at each. */
    PLACES_TOLERATED = 3,
    REFUSALS_TOLERATED = 7,  /* After so many, lifting is tried only one time in so many. */
    LENDERS_SOUGHT = 500,    /* The same for looking among the other processors' code. */
    BORROW_NANOSECONDS = 25, /* For each IR instruction that is copied, with its code. */
    SHELF_SITES = 64         /* Each is compared with memory when the program arrives. */
};

#endif
