corelift_layer(devices corelift_runtime PkgConfig::PNG)
