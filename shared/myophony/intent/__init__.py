"""Recognising what a person means to do. `model` and `decoder` need nothing heavier than numpy."""
