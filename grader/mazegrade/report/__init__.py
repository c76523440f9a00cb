"""Reporters: each formats finished reports, and none decides anything."""
