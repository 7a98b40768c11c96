"""The letters reader: cuts a line into glyphs and names each one."""
