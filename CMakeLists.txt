cmake_minimum_required(VERSION 3.22)
project(corelift VERSION 0.1.0 LANGUAGES C
        DESCRIPTION "Dynamic binary translator for five historic computers")

set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_C_FLAGS_RELEASE "-O2")

set(CORELIFT_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
add_compile_options(-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes)
# A new compiler brings new warnings, which must not stop a user's build.
option(CORELIFT_WERROR "Treat warnings as errors" OFF)
if(CORELIFT_WERROR)
  add_compile_options(-Werror)
endif()
add_compile_definitions(_GNU_SOURCE CORELIFT_VERSION="${PROJECT_VERSION}")
if(CORELIFT_SANITIZE)
  add_compile_options(-fsanitize=${CORELIFT_SANITIZE} -fno-sanitize-recover=all -O1 -g1)
  # GCC sees conversions in UBSan's own checks. The plain build is the type check.
  add_compile_options(-Wno-conversion -Wno-sign-conversion)
  add_link_options(-fsanitize=${CORELIFT_SANITIZE})
endif()
# Otherwise an interpreter's speed changes by up to a tenth with whatever is linked before it.
add_compile_options(-falign-functions=64)
# Lifting and compiling call many small functions in other files, so the program is optimised as a
# whole. Each object has plain code too, which spares the tests and the library the slow link.
option(CORELIFT_LTO "Optimise the program at link time, if the compiler is GCC" ON)
if(CORELIFT_LTO AND CMAKE_C_COMPILER_ID STREQUAL GNU AND NOT CORELIFT_SANITIZE)
  add_compile_options(-flto -ffat-lto-objects)
  add_link_options($<IF:$<STREQUAL:$<TARGET_PROPERTY:NAME>,corelift>,-flto=auto,-fno-lto>)
endif()
add_link_options(LINKER:--build-id) # it tells the disk cache one build from another
include_directories(${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)

include(GNUInstallDirs)
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)

# Each shared library adds a twentieth to the time that the program takes to start. So the program
# takes these from their archives, where the system has them. libcorelift and the tests do not.
option(CORELIFT_STATIC "Link zlib, libpng, Jansson and xxHash into the program" ON)
function(outside_library name module)
  pkg_check_modules(${name} REQUIRED IMPORTED_TARGET ${module})
  list(GET ${name}_LINK_LIBRARIES 0 shared)
  cmake_path(REPLACE_EXTENSION shared a OUTPUT_VARIABLE archive)
  if(CORELIFT_STATIC AND EXISTS ${archive})
    set_target_properties(PkgConfig::${name} PROPERTIES INTERFACE_LINK_LIBRARIES
                          $<IF:$<STREQUAL:$<TARGET_PROPERTY:NAME>,corelift>,${archive},${shared}>)
  endif()
endfunction()
outside_library(ZLIB zlib)
outside_library(PNG libpng)
outside_library(JANSSON jansson)
outside_library(XXHASH libxxhash)
pkg_check_modules(EDIT REQUIRED libedit)
option(CORELIFT_JEMALLOC "Allocate with jemalloc, and not with the C library" ON)
if(CORELIFT_JEMALLOC AND NOT CORELIFT_SANITIZE) # The sanitizers bring their own allocator.
  pkg_check_modules(JEMALLOC REQUIRED IMPORTED_TARGET jemalloc)
endif()

# One static library for the C files in and below the calling folder. The arguments are the layers
# and libraries it may use.
function(corelift_layer name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
  add_library(corelift_${name} STATIC ${sources})
  target_link_libraries(corelift_${name} PUBLIC ${ARGN})
endfunction()

enable_testing()
foreach(folder support ir backend runtime devices frontend algol profiles session validate debug cli
               packaging bench tests)
  add_subdirectory(${folder})
endforeach()
