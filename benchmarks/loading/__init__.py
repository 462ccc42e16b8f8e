"""How full, how few and how safely trucks are loaded."""
