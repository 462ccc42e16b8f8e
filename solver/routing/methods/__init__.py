"""The routing methods of the thesis (4.6), on the pool and the plans of the default method."""
