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
set(guest_folders b5000 b7700 b1900 cdc_pp)
set(guest_libraries b5500 b7700 b1900 cdc-pp)
foreach(folder library IN ZIP_LISTS guest_folders guest_libraries)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/guest ${linked}/${library} SYMBOLIC)
  install(DIRECTORY ${folder}/guest/ DESTINATION ${CMAKE_INSTALL_DATADIR}/corelift/lib/${library})
endforeach()
