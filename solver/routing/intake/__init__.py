"""From customers to the orders that are worth a search, with reasons for the rest."""
