corelift_layer(frontend corelift_devices corelift_runtime m)
# Where INCLUDE looks for the assembler's libraries, in order.
target_compile_definitions(corelift_frontend PRIVATE
  "CORELIFT_LIBRARIES=\"${PROJECT_SOURCE_DIR}/lib\",\"${CMAKE_INSTALL_PREFIX}/share/corelift/lib\"")
