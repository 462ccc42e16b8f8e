"""Items, orders and trucks, turned into the packer's records."""
