"""From a line's scores to its words: one beam search, with grammars, alignment and confidence."""
