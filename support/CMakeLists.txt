# Only libarchive's header is needed to build: unpack.c opens the library when a file needs it.
find_path(ARCHIVE_INCLUDE_DIR archive.h REQUIRED)
corelift_layer(support PkgConfig::ZLIB ${CMAKE_DL_LIBS})
target_include_directories(corelift_support SYSTEM PRIVATE ${ARCHIVE_INCLUDE_DIR})
