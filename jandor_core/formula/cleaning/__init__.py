"""From a selection to text that can be read. The rest is blanked, so every character keeps its offset."""
