"""From a selection to text that can be read: its wrapping, its comments and its language."""
