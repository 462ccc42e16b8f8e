"""Sheets to print: an overview, then each truck's stops and loading steps."""

from stowroute.exports.pdf.document import sheets

__all__ = ["sheets"]
