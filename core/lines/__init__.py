"""The lines reader: reads a whole line at once, joined or printed."""
