"""Results folders."""

from class_support import read_tree


def results_in(folder):
    """Every file but the secret, which each folder draws for itself."""
    files = read_tree(folder)
    assert len(files.pop(".mazegrade/secret")) > 30
    return files
