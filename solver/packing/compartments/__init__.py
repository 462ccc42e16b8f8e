"""Load a truck with compartments, as one load for each."""
