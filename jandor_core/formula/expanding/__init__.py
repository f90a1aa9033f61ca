"""Finding the formula and its inputs in a syntax tree, and writing it out as an expression tree."""
