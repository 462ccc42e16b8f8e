"""From order lines and lists of products to items."""
