"""Read a filled-in form: fit it to its blank, lift the writing out of each field, read it and mark it."""
