"""The shipped networks in PyTorch, for training and for `warraq train`."""
