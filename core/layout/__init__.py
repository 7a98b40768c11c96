"""From read lines to reading order, paragraphs and tables."""
