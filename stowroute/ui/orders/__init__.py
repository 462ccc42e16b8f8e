"""The Orders page: files in, a problem out."""
