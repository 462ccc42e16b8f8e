"""What the checker and the searches both need."""
