"""Changes by hand: each gives some trucks their wanted stops, and ends in a checked plan or a refusal."""
