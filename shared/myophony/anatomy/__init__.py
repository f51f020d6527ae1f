"""Muscles, their names, and which channel lies on which."""
