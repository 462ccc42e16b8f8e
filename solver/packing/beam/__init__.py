"""Dense loads by beam search over bricks, after Araya, Guerrero and Nuñez."""
