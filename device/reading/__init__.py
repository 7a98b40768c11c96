"""From settings and inputs to pages: for the commands, and for `warraq.read`."""
