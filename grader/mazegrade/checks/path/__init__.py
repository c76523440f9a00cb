"""The path from entrance to exit: whether there is one, whether it is legal, and how long it is."""
