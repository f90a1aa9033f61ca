"""Plotly figures as plain dicts: pure functions of arrays, and quicker to send than `go.Figure`."""
