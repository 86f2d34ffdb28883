# What `cmake --install` installs, and the Debian package of the same.
include(CMakePackageConfigHelpers)
set(data ${CMAKE_INSTALL_DATADIR}/corelift)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/corelift)

install(TARGETS corelift)
install(TARGETS libcorelift EXPORT corelift)
install(FILES ../include/corelift.h TYPE INCLUDE)
install(DIRECTORY ../examples DESTINATION ${data})
install(DIRECTORY ../docs TYPE DOC)
install(FILES ../README.md TYPE DOC)
install(FILES ../LICENSE TYPE DOC RENAME copyright)
install(FILES completion.bash RENAME corelift
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

# Both descriptions of the library find it from their own place, so neither holds the prefix.
install(EXPORT corelift NAMESPACE corelift:: FILE corelift-config.cmake DESTINATION ${package})
write_basic_package_version_file(corelift-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/corelift-config-version.cmake DESTINATION ${package})
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(corelift.pc.in corelift.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/corelift.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

find_program(PYTHON NAMES python3 REQUIRED)
configure_file(install_manual.cmake.in install_manual.cmake @ONLY)
install(SCRIPT ${CMAKE_CURRENT_BINARY_DIR}/install_manual.cmake)

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_SOURCE_DIR}/debian.cmake)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_CONTACT "The Corelift project" CACHE STRING "The Debian package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION
"Corelift runs, profiles and debugs programs for the Burroughs B5000, B5500,
B7700 and B1900, the IBM 7030 and the CDC 6000 peripheral processors, by
translating them to native code through LLVM. This package has the program,
the library and its header, the assembler's libraries and examples.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION otherosfs)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_STRIP_FILES OFF) # a crash report names its functions from the symbol table
get_directory_property(CPACK_CORELIFT_LLVM DIRECTORY ../backend DEFINITION llvm_library)
include(CPack)
