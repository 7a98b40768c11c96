"""Trains the network that finds lines of text."""
