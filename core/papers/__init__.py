"""The five papers' methods that are not the default. `Options` chooses them."""
