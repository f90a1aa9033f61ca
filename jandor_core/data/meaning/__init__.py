"""From columns of cells to a table of yes, no and missing: which rows count, and what each value means."""
