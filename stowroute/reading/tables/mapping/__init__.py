"""Which field and unit each column has."""
