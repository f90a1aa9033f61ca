"""The dashboard: pages on a Dash server, with no mathematics of their own."""
