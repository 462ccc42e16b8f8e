"""The default method: ruin and recreate under annealing, and pricing."""
