"""The routes, one module for each kind of thing.

A module's `router` is served under /api/v1, and its `root_router` under /.
"""
