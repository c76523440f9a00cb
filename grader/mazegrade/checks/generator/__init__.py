"""The generator: which algorithm it is, whether it is random, and whether it runs at all."""
