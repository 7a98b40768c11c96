"""From a sheet to its lines of text: where each runs, how tall it is, and which way is up."""
