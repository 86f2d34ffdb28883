corelift_layer(ir)
