"""Training of the three letter classifiers and their fusion."""
