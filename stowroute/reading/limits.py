"""How much the reader accepts. Each limit is tested before the work that it guards."""

MAX_MEGABYTES = 20  # of one file, unpacked
MAX_BYTES = MAX_MEGABYTES * 1024 * 1024
MAX_ROWS = 250_000  # of one table
MAX_CELLS = 5_000_000
MAX_CUSTOMERS = 5_000
MAX_BOXES = 100_000
MAX_PIECES = 10_000_000  # of one line without sizes
MAX_FLEET_ROWS = 1_000
MAX_LOAD_UNITS = 100
MAX_PERIODS = 1_000  # rows of traffic

TOO_LARGE = f"The file holds more than {MAX_MEGABYTES} MB. Keep one day's orders and remove the rest."
TOO_MANY_CELLS = (
    f"A table reaches beyond {MAX_ROWS:,} rows or {MAX_CELLS:,} cells. "
    "Delete whatever lies far below or to the right of the orders."
)
