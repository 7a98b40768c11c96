"""Scoring the reader on labelled pictures: the samples, the figures, and how they are shown."""
