# Read by cpack. LLVM is opened with dlopen, so dpkg-shlibdeps cannot see it: depend on whichever
# package holds the library that the build found.
execute_process(COMMAND dpkg-query --search ${CPACK_CORELIFT_LLVM} OUTPUT_VARIABLE owner)
if(NOT owner MATCHES "^([a-z0-9.+-]+)[:,]")
  message(FATAL_ERROR "${CPACK_CORELIFT_LLVM} is in no Debian package, so the .deb cannot depend on "
                      "it. Configure with -DLLVM_CONFIG=llvm-config-19.")
endif()
# So are libarchive and libedit.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "${CMAKE_MATCH_1}, libarchive13, libedit2")
