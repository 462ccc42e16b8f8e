"""Traffic, drivers' hours and windows."""
