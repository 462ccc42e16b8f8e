"""Column generation on SCIP, for routes and for the fewest trucks alike."""
