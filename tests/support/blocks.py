"""Showing that a stage does not care how its input is cut."""

from itertools import pairwise

from hypothesis import strategies as st


def cuts():
    """Places to cut a block, as shares of its length. Equal places give empty blocks."""
    return st.lists(st.floats(0, 1), max_size=25)


def cut(block, places):
    edges = [0, *sorted(round(place * len(block)) for place in places), len(block)]
    return [block.rows(start, stop) for start, stop in pairwise(edges)]
