"""What follows every search."""
