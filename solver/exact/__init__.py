"""The mixed-integer model of a load on SCIP, for small cases."""
