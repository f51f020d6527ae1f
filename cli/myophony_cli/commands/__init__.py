"""One module for each command, with a `register(app)` that adds it.

Modules import the library inside their functions, so that `--help` answers at once.
"""
