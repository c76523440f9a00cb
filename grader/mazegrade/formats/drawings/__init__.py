"""Finds the drawings in a text, in any style, and says where their walls are and what is written in them."""
