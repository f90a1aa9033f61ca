"""The parts that pages are built from, each with its callbacks."""
