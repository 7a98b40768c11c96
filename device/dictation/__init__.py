"""A class's dictation: read its pages, and write the marked pages and the table."""
