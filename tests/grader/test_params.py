import pytest

from mazegrade.errors import UsageError
from mazegrade.model.assignment import Case
from mazegrade.presets.hex_tunnel.params import MAX_BYTES, read_params

TEXT = "tunnel\nmodiPrim biDir\n6 8\n0 5\n5 2\n1 1 4 6\n0 0 2 7\n"
TUNNELS = (((1, 1), (4, 6)), ((0, 0), (2, 7)))
CASE = Case("p", 6, 8, "square", "prim", ("bidirectional-bfs",), entrance=(0, 5), exit=(5, 2), tunnels=TUNNELS)


@pytest.mark.parametrize(
    "data",
    [
        TEXT.encode(),
        TEXT.encode("utf-8-sig"),
        TEXT.replace("\n", "\r\n").encode("utf-16"),
        TEXT.replace("\n", "\r").encode(),
        TEXT.replace("\n", " ").encode(),
        TEXT.replace(" ", "\xa0").encode("cp1252"),
        TEXT.replace(" ", ",").encode(),
        TEXT.upper().encode(),
        f"Hex and tunnel test 3\n\n{TEXT}".encode(),
        f"$ cat tunnel\n\x1b[32m{TEXT}\x1b[0m".encode(),
        f"```text\n{TEXT}```\n".encode(),
        f"<pre>{TEXT}</pre>".encode(),
        TEXT.replace("6 8", "6 8  # rows, columns").encode(),
    ],
)
def test_a_file_means_the_same_however_it_was_saved(data):
    assert read_params(data, "p") == CASE


def test_only_a_tunnel_maze_has_tunnels():
    case = read_params(b"hex growingTree none 3 4 0 0 2 3  9 9 9", "p")
    assert case == Case("p", 3, 4, "hex", "growing-tree", (), entrance=(0, 0), exit=(2, 3))


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "ends before the maze type"),
        (b"round recurBack none 3 3 0 0 2 2", "line 1: the maze type must be one of normal, tunnel, hex, not 'round'"),
        (b"hex\nwilson none 3 3 0 0 2 2", "line 2: the generator must be one of recurBack, .*, not 'wilson'"),
        (b"hex kruskal 3 3 0 0 2 2", "the solver must be one of .*, not '3'"),
        (b"hex kruskal none\n\n3 3.5 0 0 2 2", "line 3: the number of columns must be a whole number, not '3.5'"),
        (b"hex kruskal none 3 " + b"9" * 5000, "must be a whole number"),
        (b"hex kruskal none 3 3 0 0 2", "ends before the column of the exit"),
        (TEXT.encode() + b"1 2 3", "ends before the column of the second end of tunnel 3"),
        (TEXT.encode() * 2, "line 8: a second maze starts here"),
        (b"%PDF-1.7", "this is a PDF document"),
        (b" " * (MAX_BYTES + 1), "too large"),
    ],
    ids=range(11),
)
def test_a_refusal_names_the_file_and_the_fault(data, reason):
    with pytest.raises(UsageError, match=f"^p: .*{reason}"):
        read_params(data, "p")
