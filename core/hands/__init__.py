"""The sheet that a writer fills in: where its boxes lie, drawing it, and reading a photograph of it."""
