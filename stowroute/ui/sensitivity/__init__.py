"""The Sensitivity page: running a study of a scenario, and showing what it found."""
