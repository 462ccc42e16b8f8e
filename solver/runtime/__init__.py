"""What every search runs on: its time, its threads and its progress reports."""
