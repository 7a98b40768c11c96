"""Learn a writer's hand: from lines, from corrections and from single letters."""
