"""Training of the line model and its language model."""
