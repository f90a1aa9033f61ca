"""The expression tree, with its vocabulary, its arithmetics and its printers."""
