"""A day that is being driven."""
