"""What every stage runs on: arrays, kernels, networks and model files."""
