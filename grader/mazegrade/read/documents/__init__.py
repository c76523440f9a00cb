"""Mazes in JSON."""
