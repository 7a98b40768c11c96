"""Mark handwriting against the text that was read out."""
