corelift_layer(ir corelift_support m)
