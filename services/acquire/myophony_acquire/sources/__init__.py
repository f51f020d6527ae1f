"""Where samples come from. Each source is a generator of readings."""
