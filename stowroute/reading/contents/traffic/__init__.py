"""The traffic of a day: its table, the areas of its stops, and what there is to say about them."""
