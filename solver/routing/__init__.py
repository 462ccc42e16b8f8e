"""Routes with loads: ruin and recreate, a memory of every route tried, and column generation over it."""
