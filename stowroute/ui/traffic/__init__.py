"""The traffic of a day on the Orders page: its chart, its periods, and its areas on a map."""
