/* The settings that jemalloc reads as the program starts, if it is linked. MALLOC_CONF overrides
 * them. This one lets the translator's small allocations have the large stretches that loading has
 * freed, which saves a page fault for each page. Huge pages would save more on some hosts, but
 * under a hypervisor that takes back free memory each of them costs milliseconds. */
__attribute__((visibility("default"))) const char *const malloc_conf =
    "lg_extent_max_active_fit:30";
