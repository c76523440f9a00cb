"""The maze itself: its shape, its entrance and exit, and whether every drawing shows the same one."""
