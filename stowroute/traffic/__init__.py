"""Traffic as a firm keeps it: typical days, areas on the map, and the periods of a whole week."""
