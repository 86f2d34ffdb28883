# LLVM is opened when the first region is compiled, so only its headers and its path are needed.
find_program(LLVM_CONFIG NAMES llvm-config-19 llvm-config REQUIRED)
set(LLVM_LIBRARY "" CACHE FILEPATH "LLVM's shared library, if not the one that llvm-config names")

function(ask_llvm_config answer)
  execute_process(COMMAND ${LLVM_CONFIG} ${ARGN} OUTPUT_VARIABLE output
                  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  set(${answer} "${output}" PARENT_SCOPE)
endfunction()

function(refuse_llvm reason)
  message(FATAL_ERROR "The LLVM of ${LLVM_CONFIG} ${reason}. Install llvm-19-dev, "
                      "and name its llvm-config with -DLLVM_CONFIG=PATH.")
endfunction()

# The text that we give it has the attribute memory(none), which came with LLVM 16.
ask_llvm_config(llvm_version --version)
if(NOT llvm_version VERSION_GREATER_EQUAL 16)
  refuse_llvm("is version '${llvm_version}', and 16 or later is needed")
endif()
ask_llvm_config(llvm_includedir --includedir)
if(NOT EXISTS "${llvm_includedir}/llvm-c/LLJIT.h")
  refuse_llvm("has no headers in '${llvm_includedir}'")
endif()
set(llvm_library "${LLVM_LIBRARY}")
if(NOT llvm_library)
  ask_llvm_config(llvm_library --link-shared --libfiles)
endif()
if(NOT EXISTS "${llvm_library}")
  refuse_llvm("is not built as one shared library")
endif()
file(REAL_PATH ${llvm_library} llvm_library)
pkg_check_modules(UNWIND REQUIRED IMPORTED_TARGET GLOBAL libunwind)

corelift_layer(backend corelift_ir PkgConfig::XXHASH PkgConfig::UNWIND Threads::Threads
               ${CMAKE_DL_LIBS})
target_include_directories(corelift_backend SYSTEM PRIVATE ${llvm_includedir})
target_compile_definitions(corelift_backend PRIVATE LLVM_LIBRARY="${llvm_library}")
