"""Plotly figures, one to a file."""
