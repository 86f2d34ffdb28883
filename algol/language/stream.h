/* The body of a stream procedure, which is a program for the B5500's character mode.
 *
 * It can name only its own cells: its parameters, its LOCALs and its result. So the parser resolves
 * every name, and the tree passes through the lowering unchanged. */
#ifndef CORELIFT_ALGOL_LANGUAGE_STREAM_H
#define CORELIFT_ALGOL_LANGUAGE_STREAM_H

#include "algol/language/compilation.h"

enum {
    STREAM_LARGEST_COUNT = 63 /* a syllable has six bits for it */
};

typedef enum {
    STREAM_PARAMETER,
    STREAM_LOCAL,
    STREAM_RESULT
} StreamCellKind;

typedef struct {
    StreamCellKind kind;
    uint32_t index; /* among those of its kind, in declared order */
} StreamCell;

typedef struct {
    const char *name;
    Location first_use;
    bool placed;
    uint32_t number; /* its index in Stream.labels */
} StreamLabel;

/* In these, `n` is `count`, or the low six bits of `cell` if there is one. */
typedef enum {
    STREAM_SOURCE_AT,        /* SI := LOC cell */
    STREAM_SOURCE_FROM,      /* SI := cell */
    STREAM_SOURCE_INDIRECT,  /* SI := SC */
    STREAM_SOURCE_FORWARD,   /* SI := SI + n */
    STREAM_SOURCE_BACK,      /* SI := SI - n */
    STREAM_SOURCE_SKIP_BITS, /* SKIP n SB */
    STREAM_SOURCE_STORE,     /* cell := SI */
    STREAM_DESTINATION_AT,   /* these seven are the same for DI, DC and DB */
    STREAM_DESTINATION_FROM,
    STREAM_DESTINATION_INDIRECT,
    STREAM_DESTINATION_FORWARD,
    STREAM_DESTINATION_BACK,
    STREAM_DESTINATION_SKIP_BITS,
    STREAM_DESTINATION_STORE,
    STREAM_CONTROL_FROM,    /* CI := cell */
    STREAM_CONTROL_FORWARD, /* CI := CI + n, which counts syllables */
    STREAM_CONTROL_BACK,    /* CI := CI - n */
    STREAM_CONTROL_STORE,   /* cell := CI */
    STREAM_TALLY_SET,       /* TALLY := n */
    STREAM_TALLY_ADD,       /* TALLY := TALLY + n */
    STREAM_TALLY_STORE,     /* cell := TALLY */

    STREAM_CHARACTERS,  /* DS := n CHR */
    STREAM_WORDS,       /* WDS */
    STREAM_TO_DECIMAL,  /* DEC */
    STREAM_TO_OCTAL,    /* OCT */
    STREAM_ADD,         /* ADD */
    STREAM_SUBTRACT,    /* SUB */
    STREAM_NUMERICS,    /* NUM */
    STREAM_ZONES,       /* ZON */
    STREAM_SET_BITS,    /* SET */
    STREAM_RESET_BITS,  /* RESET */
    STREAM_BLANK_ZEROS, /* FILL */
    STREAM_LITERAL,     /* DS := count LIT text, which is repeated or cut to that length */

    /* The tests, each of which sets TOGGLE. */
    STREAM_TEST_CHARACTER, /* SC relation "c", where n is the character's code */
    STREAM_TEST_ALPHA,     /* SC = ALPHA */
    STREAM_TEST_BIT,       /* SB */
    STREAM_COMPARE,        /* n SC relation DC */

    STREAM_COMPOUND, /* `statements` */
    STREAM_NEST,     /* n(`statements`) */
    STREAM_IF,       /* `test`, or TOGGLE if it is NULL; `then_part`; `else_part` or NULL */
    STREAM_LABEL,    /* places `label` */
    STREAM_GO,       /* to `label` */
    STREAM_JUMP_OUT  /* of `count` nests, to `label` or else to what follows them */
} StreamKind;

typedef enum {
    STREAM_LESS,
    STREAM_LESS_OR_EQUAL,
    STREAM_EQUAL,
    STREAM_NOT_EQUAL,
    STREAM_GREATER_OR_EQUAL,
    STREAM_GREATER
} StreamRelation;

typedef struct StreamStatement {
    StreamKind kind;
    Location at;
    uint32_t count;
    const StreamCell *cell;
    StreamRelation relation;
    const char *text; /* glyphs of charset_bcl_internal; never empty */
    StreamLabel *label;
    List statements; /* of StreamStatement */
    struct StreamStatement *test, *then_part, *else_part;
} StreamStatement;

typedef struct Stream {
    uint32_t parameter_count, local_count;
    bool has_result;
    bool releases; /* it has a RELEASE, which only Burroughs' MCP could do: a call stops the job */
    List labels;   /* of StreamLabel */
    StreamStatement *body;
    Location last; /* its last token */
} Stream;

#endif
