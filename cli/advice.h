/* Names for code that came without them. */
#ifndef CORELIFT_CLI_ADVICE_H
#define CORELIFT_CLI_ADVICE_H

#include "cli/options.h"

/* Adds the symbols and source lines of --symbols, if it was given, to the session's program. */
bool add_symbols(Session *session, const Options *options, Error *error);

#endif
