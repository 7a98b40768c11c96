"""From a page to sound: what to say, its vowel marks, the engine, and the player."""
