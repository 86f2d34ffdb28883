corelift_layer(frontend corelift_devices corelift_runtime m)

# The assembler's libraries lie at a relative path from whatever uses them: see libraries.h. A build
# has a link to them, which serves its own folder and those just below.
set(installed ${CMAKE_INSTALL_FULL_DATADIR}/corelift/lib)
file(RELATIVE_PATH from_program ${CMAKE_INSTALL_FULL_BINDIR} ${installed})
file(RELATIVE_PATH from_library ${CMAKE_INSTALL_FULL_LIBDIR} ${installed})
set(ways share/corelift/lib ../share/corelift/lib ${from_program} ${from_library})
list(REMOVE_DUPLICATES ways)
list(JOIN ways "\",\"" ways)
set_source_files_properties(libraries.c PROPERTIES
                            COMPILE_DEFINITIONS "CORELIFT_WAYS_TO_LIBRARIES=\"${ways}\"")
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/corelift)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/lib ${PROJECT_BINARY_DIR}/share/corelift/lib SYMBOLIC)

# Lists the reasons that each lifter gives for its guards, so that `validate --random` can name
# those it never reached. They are the lower-case phrases quoted in MACHINE/lift*, bar helpers.
file(GLOB lifters CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */lift.c)
foreach(lifter ${lifters})
  get_filename_component(machine ${lifter} DIRECTORY)
  file(GLOB files CONFIGURE_DEPENDS ${machine}/lift*)
  list(FILTER files EXCLUDE REGEX "helpers")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  set(reasons "")
  foreach(file ${files})
    file(READ ${file} text)
    string(REGEX MATCHALL "\"[A-Za-z][A-Za-z0-9 ,'-]*\"" found "${text}")
    list(APPEND reasons ${found})
  endforeach()
  list(REMOVE_DUPLICATES reasons)
  list(JOIN reasons ",\n" reasons)
  file(CONFIGURE OUTPUT ${machine}/guards.inc CONTENT "${reasons},\n")
endforeach()
target_include_directories(corelift_frontend PRIVATE ${PROJECT_BINARY_DIR})
