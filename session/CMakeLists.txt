file(GLOB api CONFIGURE_DEPENDS api/*.c)
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(corelift_api OBJECT ${api})
target_link_libraries(corelift_api PRIVATE corelift_profiles)
add_library(corelift_session STATIC ${sources} $<TARGET_OBJECTS:corelift_api>)
target_link_libraries(corelift_session PUBLIC corelift_profiles)

# libcorelift.so. It exports what include/corelift.h declares; all else is hidden. The program links
# the layers directly, which starts faster.
add_library(libcorelift SHARED $<TARGET_OBJECTS:corelift_api>)
target_link_libraries(libcorelift PRIVATE corelift_session)
target_include_directories(libcorelift INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_options(libcorelift PRIVATE LINKER:--as-needed)
set_target_properties(libcorelift PROPERTIES OUTPUT_NAME corelift EXPORT_NAME corelift
                      VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
