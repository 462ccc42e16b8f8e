"""The day and a plan under search, as the kernels hold them."""
