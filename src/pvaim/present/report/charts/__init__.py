"""Plotly figures. They take a result's numbers and only place them."""
