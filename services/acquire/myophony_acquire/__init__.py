"""The acquire service: sources, and the recording of what they give."""
