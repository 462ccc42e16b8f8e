"""Things to print: an overview, each truck's stops and loading steps, and labels for the boxes."""
