"""From the totals of rows and columns to the best guess for the whole table."""
