"""Mathematics and LaTeX, through one grammar, to a syntax tree."""
