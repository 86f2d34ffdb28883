/* The settings that jemalloc reads as the program starts, if it is linked. MALLOC_CONF overrides
 * them. Huge pages, where the host grants them, halve the page faults of a short run. */
__attribute__((visibility("default"))) const char *const malloc_conf = "thp:always";
