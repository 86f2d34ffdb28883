# The libFuzzer build, a project of its own because it needs clang: scripts/fuzz configures it.
cmake_minimum_required(VERSION 3.22)
project(corelift_fuzz LANGUAGES C)

get_filename_component(root ../.. ABSOLUTE)
set(CORELIFT_SANITIZE address,undefined CACHE STRING "")
set(CMAKE_BUILD_TYPE Fuzz)
add_compile_options(-w -fsanitize=fuzzer-no-link
                    -fsanitize-coverage-ignorelist=${CMAKE_CURRENT_SOURCE_DIR}/uncounted.txt)
add_subdirectory(${root} corelift EXCLUDE_FROM_ALL)

file(GLOB sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/test_[^/]*$")
add_executable(fuzzer ${sources})
target_include_directories(fuzzer PRIVATE ${root} ${root}/include)
target_compile_definitions(fuzzer PRIVATE _GNU_SOURCE)
target_compile_options(fuzzer PRIVATE -O1 -g1 -fsanitize=${CORELIFT_SANITIZE})
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer,${CORELIFT_SANITIZE})
target_link_libraries(fuzzer PRIVATE corelift_debug)
