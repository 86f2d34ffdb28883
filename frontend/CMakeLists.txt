corelift_layer(frontend $<TARGET_NAME_IF_EXISTS:corelift_devices> corelift_runtime
               PkgConfig::CONFUSE m)
