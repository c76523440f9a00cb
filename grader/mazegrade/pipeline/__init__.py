"""Carries one submission through the stages: run, read, check."""
