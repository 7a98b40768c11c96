"""What the other packages share: the console, faults, whole files, typed text, threads and memory."""
