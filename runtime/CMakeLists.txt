corelift_layer(runtime corelift_backend PkgConfig::JANSSON)
