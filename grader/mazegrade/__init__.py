"""Grades maze assignments."""
