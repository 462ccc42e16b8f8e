"""The judge of every plan: plain Python that shares no code with the packer or the search."""
