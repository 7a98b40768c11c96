"""Text as such: its order, its alphabet, and how two texts are compared."""
