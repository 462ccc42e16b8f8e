"""The front door: what `solver` exports, and the steps before and after every search."""
