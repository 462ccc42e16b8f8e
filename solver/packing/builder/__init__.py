"""The builder: block by block, from the cab to the door."""
