"""Ways to run a tree that know their error: rounded floats, logarithms, balls, and ranges on cells."""
