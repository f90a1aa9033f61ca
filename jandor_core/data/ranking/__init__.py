"""Ranking operators on the pairs of columns of a table."""
