file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(corelift_cli OBJECT ${sources})
target_link_libraries(corelift_cli PUBLIC corelift_debug PkgConfig::EDIT)
add_executable(corelift)
target_link_libraries(corelift PRIVATE corelift_cli)
target_link_options(corelift PRIVATE LINKER:-z,now)
add_dependencies(corelift libcorelift) # so that building the program is enough to install
set_target_properties(corelift PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(corelift PRIVATE $<TARGET_NAME_IF_EXISTS:PkgConfig::JEMALLOC>)
