"""Things that play tones."""
