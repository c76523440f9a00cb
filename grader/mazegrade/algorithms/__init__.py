"""One file for each solver or generator: its names in headings, and the evidence that it ran."""
