file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(corelift_cli OBJECT ${sources})
target_link_libraries(corelift_cli PUBLIC corelift_debug ${CMAKE_DL_LIBS})
# terminal/editor.c opens libedit, by the name that the linker would have recorded.
execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${EDIT_LINK_LIBRARIES} OUTPUT_VARIABLE headers)
if(NOT headers MATCHES "SONAME +(libedit[^\n]+)")
  message(FATAL_ERROR "${EDIT_LINK_LIBRARIES} is not a shared libedit. Install libedit-dev.")
endif()
target_compile_definitions(corelift_cli PRIVATE EDIT_LIBRARY="${CMAKE_MATCH_1}")
target_include_directories(corelift_cli SYSTEM PRIVATE ${EDIT_INCLUDE_DIRS})
add_executable(corelift)
target_link_libraries(corelift PRIVATE corelift_cli)
target_link_options(corelift PRIVATE LINKER:-z,now)
add_dependencies(corelift libcorelift) # so that building the program is enough to install
set_target_properties(corelift PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(TARGET PkgConfig::JEMALLOC)
  # The shared jemalloc loads the C++ library, which is a fifth of the time of a short run.
  find_library(JEMALLOC_FOR_PROGRAM NAMES libjemalloc_pic.a jemalloc HINTS ${JEMALLOC_LIBDIR} REQUIRED)
  target_link_libraries(corelift PRIVATE ${JEMALLOC_FOR_PROGRAM} Threads::Threads m)
  # Optimising at link time hides the calls of malloc until the archive has been passed over.
  target_link_options(corelift PRIVATE LINKER:--undefined=malloc)
endif()
