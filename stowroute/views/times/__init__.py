"""What a plan's times rest on: traffic, breaks, drivers' hours, windows and where a day ends."""
