"""Source code to a syntax tree. Nothing is compiled or run."""
