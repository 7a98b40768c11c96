"""The checks of `warraq doctor`. Each returns what it found, or raises an error that says how to mend it."""
