corelift_layer(profiles corelift_algol)

# html.c includes the page, with its style and script in it, as a list of bytes.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page.html page.css page.js)
file(READ page.html page)
file(READ page.css style)
file(READ page.js script)
string(REPLACE "PAGE_STYLE" "${style}" page "${page}")
string(REPLACE "PAGE_SCRIPT" "${script}" page "${page}")
string(HEX "${page}" page)
string(REGEX REPLACE ".." "0x\\0," page "${page}")
file(CONFIGURE OUTPUT page.inc CONTENT "${page}")
target_include_directories(corelift_profiles PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
