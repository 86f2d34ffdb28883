corelift_layer(algol corelift_frontend)

# system.c includes the guest sources of this folder, each as its name and a list of bytes.
file(GLOB_RECURSE guest_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.alg *.asm)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${guest_sources})
set(rows "")
foreach(name ${guest_sources})
  file(READ ${name} bytes HEX)
  string(REGEX REPLACE ".." "0x\\0," bytes "${bytes}")
  string(APPEND rows "{\"algol/${name}\", (const unsigned char[]){${bytes}0}},\n")
endforeach()
file(CONFIGURE OUTPUT system.inc CONTENT "${rows}")
target_include_directories(corelift_algol PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
