"""What a driver sees."""
