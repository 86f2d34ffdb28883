# LLVM is opened when the first region is compiled, so only its headers and its path are needed.
find_program(LLVM_CONFIG NAMES llvm-config-19 llvm-config REQUIRED)
foreach(query includedir libfiles)
  execute_process(COMMAND ${LLVM_CONFIG} --link-shared --${query} OUTPUT_VARIABLE llvm_${query}
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
endforeach()
file(REAL_PATH ${llvm_libfiles} llvm_library)
pkg_check_modules(UNWIND REQUIRED IMPORTED_TARGET GLOBAL libunwind)

corelift_layer(backend corelift_ir PkgConfig::XXHASH PkgConfig::UNWIND Threads::Threads
               ${CMAKE_DL_LIBS})
target_include_directories(corelift_backend SYSTEM PRIVATE ${llvm_includedir})
target_compile_definitions(corelift_backend PRIVATE LLVM_LIBRARY="${llvm_library}")
