file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(corelift_cli OBJECT ${sources})
target_link_libraries(corelift_cli PUBLIC corelift_debug PkgConfig::EDIT)
add_executable(corelift)
target_link_libraries(corelift PRIVATE corelift_cli)
target_link_options(corelift PRIVATE LINKER:-z,now)
add_dependencies(corelift libcorelift) # so that building the program is enough to install
set_target_properties(corelift PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(TARGET PkgConfig::JEMALLOC)
  # The shared jemalloc loads the C++ library, which is a fifth of the time of a short run.
  find_library(JEMALLOC_FOR_PROGRAM NAMES libjemalloc_pic.a jemalloc HINTS ${JEMALLOC_LIBDIR} REQUIRED)
  target_link_libraries(corelift PRIVATE ${JEMALLOC_FOR_PROGRAM} Threads::Threads m)
endif()
