# Apart from the rest of the runtime, because it stands above the devices.
corelift_layer(validate corelift_devices corelift_runtime)
