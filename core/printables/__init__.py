"""The sheets to print and fill in: where their boxes lie, drawing them, and reading their photographs."""
