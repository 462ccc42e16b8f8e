"""What a table's quantities, weights and volumes refer to, going by its own figures."""
