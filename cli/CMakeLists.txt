file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(corelift ${sources})
target_link_libraries(corelift PRIVATE corelift_library)
target_link_options(corelift PRIVATE LINKER:-z,now)
set_target_properties(corelift PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT CORELIFT_SANITIZE) # the sanitizers bring their own allocator
  pkg_check_modules(JEMALLOC REQUIRED IMPORTED_TARGET jemalloc)
  target_link_libraries(corelift PRIVATE PkgConfig::JEMALLOC)
endif()
