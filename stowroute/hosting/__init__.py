"""What stands between the app and a network."""
