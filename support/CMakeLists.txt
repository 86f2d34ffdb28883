corelift_layer(support ZLIB::ZLIB)
