"""Comparison of sources: which works are alike, and in which passages."""
