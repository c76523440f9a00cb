"""What `mazegrade init` writes: assignment files, CI jobs and the Gradescope bundle."""
