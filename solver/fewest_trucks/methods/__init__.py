"""The thesis's methods for the fewest trucks, on the lots and loads of the default method."""
