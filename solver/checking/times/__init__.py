"""The rules about time. They share no code with the solver's own timing."""
