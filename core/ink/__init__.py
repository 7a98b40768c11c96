"""From the pixels around one line to its own clean ink."""
