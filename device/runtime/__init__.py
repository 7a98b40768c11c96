"""What every command uses: the console, the version, threads, and a reader made from the settings."""
