"""From upright ink to lines of writing, in reading order."""
