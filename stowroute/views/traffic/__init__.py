"""What the charts and maps of traffic show."""
