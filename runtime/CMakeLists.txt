file(GLOB sources CONFIGURE_DEPENDS *.c jit/*.c)
add_library(corelift_runtime STATIC ${sources})
target_link_libraries(corelift_runtime PUBLIC corelift_backend PkgConfig::JANSSON ZLIB::ZLIB)
add_subdirectory(validate)
