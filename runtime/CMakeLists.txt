corelift_layer(runtime PkgConfig::XXHASH PkgConfig::JANSSON ZLIB::ZLIB Threads::Threads)
