# Each native/MACHINE/NAME.c is the twin of workloads/MACHINE/NAME.asm, built as bench/MACHINE-NAME.
add_custom_target(twins)
file(GLOB twins CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} native/*/*.c)
foreach(twin ${twins})
  string(REGEX REPLACE "^native/(.*)/(.*)\\.c$" "\\1-\\2" name ${twin})
  add_executable(${name} ${twin} native/main.c)
  target_link_libraries(${name} PRIVATE m)
  add_dependencies(twins ${name})
endforeach()
