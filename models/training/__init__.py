"""Rebuilds the shipped weights. Only `warraq train` imports from here."""
