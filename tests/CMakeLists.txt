# Each FOLDER/test_NAME.c is one cmocka program, the test FOLDER.NAME. The other C files of its
# folder, and those of support/, are linked with it. Each FOLDER/test_NAME.sh is a test too, and is
# given the corelift program as its argument.
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
set(layers PkgConfig::CMOCKA m corelift_debug)
add_compile_definitions(CORELIFT_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                        CORELIFT_PROGRAM="${PROJECT_BINARY_DIR}/corelift")
add_compile_options(-O1)

file(GLOB support CONFIGURE_DEPENDS support/*.c)
if(support)
  add_library(test_support STATIC ${support})
  target_link_libraries(test_support PUBLIC ${layers})
  set(layers test_support)
endif()

file(GLOB tests CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c */test_*.sh)
list(REMOVE_ITEM tests algol/test_programs.sh)
foreach(test ${tests})
  string(REGEX MATCH "^(.*)/test_(.*)\\.(c|sh)$" matched ${test})
  set(folder ${CMAKE_MATCH_1})
  set(name ${CMAKE_MATCH_1}.${CMAKE_MATCH_2})
  if(CMAKE_MATCH_3 STREQUAL "sh")
    add_test(NAME ${name} COMMAND bash tests/${test} ${PROJECT_BINARY_DIR}/corelift
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  else()
    file(GLOB shared CONFIGURE_DEPENDS ${folder}/*.c)
    list(FILTER shared EXCLUDE REGEX "/test_[^/]*$")
    if(shared AND NOT TARGET ${folder}_support)
      add_library(${folder}_support STATIC ${shared})
      target_link_libraries(${folder}_support PUBLIC ${layers})
    endif()
    add_executable(${name} ${test})
    target_link_libraries(${name} PRIVATE $<TARGET_NAME_IF_EXISTS:${folder}_support> ${layers})
    add_test(NAME ${name} COMMAND ${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  endif()
  set_tests_properties(${name} PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 240)
endforeach()

# The engine is tested with the program's allocator. Other tests have the C library's, as a host of
# libcorelift may.
if(TARGET PkgConfig::JEMALLOC)
  target_link_libraries(runtime.engine PRIVATE PkgConfig::JEMALLOC)
  target_compile_definitions(runtime.engine PRIVATE CORELIFT_JEMALLOC)
  # The program confirms its settings only if jemalloc has really been linked into it.
  add_test(NAME cli.allocator COMMAND corelift --version)
  set_tests_properties(cli.allocator PROPERTIES ENVIRONMENT MALLOC_CONF=confirm_conf:true
                       PASS_REGULAR_EXPRESSION "Set conf value: lg_extent_max_active_fit")
endif()

# The ALGOL programs are a test for each folder, so that none runs for long.
file(GLOB areas CONFIGURE_DEPENDS algol/programs/*)
foreach(area ${areas})
  get_filename_component(name ${area} NAME)
  add_test(NAME algol.programs.${name}
           COMMAND bash tests/algol/test_programs.sh ${PROJECT_BINARY_DIR}/corelift ${area}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(algol.programs.${name} PROPERTIES TIMEOUT 240)
endforeach()

# The test-only builds that plant faults in the translator: the linker sends these calls to
# validate/plant.c. corelift-planted is the whole program, with the fault named by $PLANT.
set(planted LINKER:--wrap=ir_binary,--wrap=ir_store,--wrap=ir_charge,--wrap=ir_require
    LINKER:--wrap=ir_expect,--wrap=ir_pin,--wrap=engine_run,--wrap=engine_invalidate
    LINKER:--wrap=code_marks_match,--wrap=cache_abandon,--wrap=shelf_invalidate,--wrap=direct_aim
    LINKER:--wrap=links_forget_site,--wrap=x86_arithmetic,--wrap=x86_op,--wrap=x86_shift_by
    LINKER:--wrap=lift_processor,--wrap=lift_require_first_processor,--wrap=lift_common_address
    LINKER:--wrap=code_marks_match_at,--wrap=movable_job,--wrap=movable_address
    LINKER:--wrap=footprint_drop_aliases,--wrap=footprint_place,--wrap=footprints_invalidate
    LINKER:--wrap=ir_guard_if_true,--wrap=compiler_compile,--wrap=machine_find)
target_link_options(validate.planted PRIVATE ${planted})
foreach(machine b7700 b1900 ibm7030 cdc-pp) # With no argument it tries the B5500.
  add_test(NAME validate.planted.${machine} COMMAND validate.planted ${machine})
  set_tests_properties(validate.planted.${machine} PROPERTIES TIMEOUT 240)
endforeach()
add_executable(corelift-planted validate/plant.c)
target_link_libraries(corelift-planted PRIVATE corelift_cli)
target_link_options(corelift-planted PRIVATE ${planted})

# In the same way backend/test_regions.c plants faults in the passes and in both back ends.
target_link_options(backend.regions PRIVATE
    LINKER:--wrap=draft_guard_range,--wrap=draft_close_windows,--wrap=marks_guard_deferred
    LINKER:--wrap=draft_steady_select,--wrap=draft_steady_lookup
    LINKER:--wrap=loop_keep_apart,--wrap=loop_carry,--wrap=loop_settle,--wrap=replay_guards
    LINKER:--wrap=draft_grow,--wrap=loop_choose_deferred,--wrap=tree_defer_stores
    LINKER:--wrap=circuit_guards_needed,--wrap=circuit_add_guards,--wrap=region_add_gates
    LINKER:--wrap=emit_effects,--wrap=pinned_needs_copy,--wrap=write_set,--wrap=write_name)
