"""Finding, in a syntax tree, the formula that is meant and the ways in which it may take its two inputs."""
