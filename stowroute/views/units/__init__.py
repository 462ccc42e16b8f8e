"""Pallets, cages and cold goods, in the words that all views and exports share."""
