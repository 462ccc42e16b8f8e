"""The mixed-integer models of the thesis on SCIP, for small cases."""
