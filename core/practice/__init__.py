"""Mark a child's attempts on a practice sheet."""
