"""Slow or risky work, each piece in a process of its own.

A job is a function whose arguments and result survive JSON. It imports the heavy parts of the
library inside its body, so that the API's own process never loads them.
"""
