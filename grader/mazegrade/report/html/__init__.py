"""Self-contained pages: no server, no network, and a student's text stays text."""

from mazegrade.report.html.class_overview import class_page
from mazegrade.report.html.feedback import feedback_page

__all__ = ["class_page", "feedback_page"]
