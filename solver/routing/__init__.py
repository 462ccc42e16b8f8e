"""Routes with loads: ruin and recreate, a memory of every trip tried, and column generation over it."""
