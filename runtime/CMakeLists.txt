corelift_layer(runtime corelift_backend PkgConfig::JANSSON)
# Only programs link jemalloc, and not this layer: jit/heap.c says why.
if(TARGET PkgConfig::JEMALLOC)
  set_source_files_properties(jit/heap.c PROPERTIES COMPILE_DEFINITIONS CORELIFT_JEMALLOC
                              INCLUDE_DIRECTORIES "${JEMALLOC_INCLUDE_DIRS}")
endif()
