"""A small screen: what it shows, and luma's driver for it."""
