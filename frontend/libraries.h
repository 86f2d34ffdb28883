/* Where the assembler's libraries are. They are found from the file that holds this code, program
 * or shared library, so an installation works under any prefix, and after it has been moved. */
#ifndef CORELIFT_FRONTEND_LIBRARIES_H
#define CORELIFT_FRONTEND_LIBRARIES_H

#include <limits.h>
#include <stdbool.h>

/* False if there are none. */
bool libraries_find(char folder[PATH_MAX]);

#endif
