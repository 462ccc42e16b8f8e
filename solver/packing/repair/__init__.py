"""The repair: guided local search for tight loads of few boxes."""
