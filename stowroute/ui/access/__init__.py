"""Who is shown what: the guard on every page, and signing in."""
