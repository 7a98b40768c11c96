"""Rebuilds the shipped weights. Scanning imports nothing from here."""
