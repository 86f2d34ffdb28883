corelift_layer(runtime corelift_backend PkgConfig::JANSSON ZLIB::ZLIB)
