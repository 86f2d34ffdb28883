corelift_layer(frontend corelift_devices corelift_runtime m)

# The assembler's libraries lie at a relative path from whatever uses them: see libraries.h. A build
# has links to them, which serve its own folder and those just below.
set(installed ${CMAKE_INSTALL_FULL_DATADIR}/corelift/lib)
file(RELATIVE_PATH from_program ${CMAKE_INSTALL_FULL_BINDIR} ${installed})
file(RELATIVE_PATH from_library ${CMAKE_INSTALL_FULL_LIBDIR} ${installed})
set(ways share/corelift/lib ../share/corelift/lib ${from_program} ${from_library})
list(REMOVE_DUPLICATES ways)
list(JOIN ways "\",\"" ways)
set_source_files_properties(libraries.c PROPERTIES
                            COMPILE_DEFINITIONS "CORELIFT_WAYS_TO_LIBRARIES=\"${ways}\"")
set(linked ${PROJECT_BINARY_DIR}/share/corelift/lib)
file(REMOVE_RECURSE ${linked})
file(MAKE_DIRECTORY ${linked})
set(guest_folders b5000 b5000 b7700 b1900 cdc_pp ibm7030)
set(guest_libraries b5000 b5500 b7700 b1900 cdc-pp ibm7030)
foreach(folder library IN ZIP_LISTS guest_folders guest_libraries)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/guest ${linked}/${library} SYMBOLIC)
  install(DIRECTORY ${folder}/guest/ DESTINATION ${CMAKE_INSTALL_DATADIR}/corelift/lib/${library})
endforeach()

# Each machine's reference.c includes its reference.txt as a list of bytes.
list(REMOVE_DUPLICATES guest_folders)
foreach(folder ${guest_folders})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${folder}/reference.txt)
  file(READ ${folder}/reference.txt bytes HEX)
  string(REGEX REPLACE ".." "0x\\0," bytes "${bytes}")
  file(CONFIGURE OUTPUT ${folder}_reference.inc CONTENT "${bytes}0\n")
  set_source_files_properties(${folder}/reference.c PROPERTIES
                              INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})
endforeach()
