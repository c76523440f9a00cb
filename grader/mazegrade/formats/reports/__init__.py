"""Text reports: drawings, with the headings and the summary lines around them."""
