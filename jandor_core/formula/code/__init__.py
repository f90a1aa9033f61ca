"""Source code to a syntax tree. Nothing is compiled or run.

What is not understood becomes an "unread" node, which matters only if the returned value depends on it.
"""
