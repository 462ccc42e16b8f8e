"""Addresses to coordinates, from files on this computer: maps, postcode files and a firm's own table."""
