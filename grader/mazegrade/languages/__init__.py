"""Builds a project and says how to start it: one file or folder for each language."""
