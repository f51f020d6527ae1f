"""Hear your own muscles as you walk, and see how they work together."""
