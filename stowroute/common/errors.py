class InputError(Exception):
    """A mistake in what the user gave us. Its message is plain text, shown as it is, with no traceback."""
