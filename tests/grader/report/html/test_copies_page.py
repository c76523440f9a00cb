"""The side-by-side page, in a browser."""

from copies_support import DISGUISED, program
from mazegrade.copies.fingerprints import fingerprint_values
from mazegrade.copies.page import pair_page
from mazegrade.copies.pairs import Work, alike_pairs
from page_support import MARKUP


def test_a_moved_function_stands_beside_its_twin_and_text_stays_text(visit):
    left = {f"{MARKUP}.java": program([1, 2, 3]).replace("return va;", f"return va; // {MARKUP}")}
    right = {"Other.java": program([1, 4, 3], style=DISGUISED)}
    [pair] = alike_pairs([Work(MARKUP, fingerprint_values(left), "a"), Work("b", fingerprint_values(right), "b")])
    page = visit(pair_page(pair, left, right))
    assert page.title() == f"{MARKUP} beside b"
    assert page.locator("img").count() == 0
    functions = []
    for passage in page.locator("section").all():
        one, other = passage.locator("figure").all()
        assert one.bounding_box()["y"] == other.bounding_box()["y"]
        functions += [n for n in range(5) if f"vf{n}(" in one.inner_text() and f"other_f{n}(" in other.inner_text()]
    assert sorted(functions) == [1, 3]
    assert "vf2(" not in "".join(page.locator(".match").all_inner_texts())
