"""What a solver visited: in which order, where it stopped, how many cells it counted, and what its marks show."""
