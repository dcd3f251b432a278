"""Plots. matplotlib is loaded only from here."""
