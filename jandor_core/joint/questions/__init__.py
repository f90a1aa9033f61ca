"""From statements about events to the range of any other probability, and the best guess within it."""
