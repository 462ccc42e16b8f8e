"""Reading files, addresses and maps."""
