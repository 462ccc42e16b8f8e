"""From values to a day: its places, boxes, trucks and distances."""
