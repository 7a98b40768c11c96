"""The serial line: plain text for a terminal, or checked frames for a microcontroller."""
