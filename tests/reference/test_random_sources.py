"""Each source against the real thing."""

import platform
import subprocess

import pytest

from mazeref.random_sources import GlibcRandom, JavaRandom, MsvcRandom, PythonRandom
from support import require_tool

JAVA = """
public class Draws {
    public static void main(String[] seeds) {
        for (String seed : seeds) {
            java.util.Random random = new java.util.Random(Long.parseLong(seed));
            for (int n = 1; n <= 200; n++) {
                System.out.println(random.nextDouble());
                System.out.println(random.nextInt(n));
                System.out.println(random.nextInt((1 << 30) + n));  // rejects half of its draws
                System.out.println((int) (random.nextDouble() * n));
            }
        }
    }
}
"""

C = r"""
#include <stdio.h>
#include <stdlib.h>
int main(int count, char **seeds) {
    for (int i = 1; i < count; i++) {
        srand((unsigned) atoll(seeds[i]));
        for (int n = 0; n < 500; n++) printf("%d\n", rand());
    }
}
"""


def numbers_printed(*command):
    printed = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=True, timeout=120).stdout
    return [float(word) for word in printed.split()]


def test_java_matches_a_real_jvm(tmp_path):
    seeds = [0, 1, -1, 42, 2**48 + 5, -(2**63), 2**63 - 1]
    (tmp_path / "Draws.java").write_text(JAVA)
    ours = []
    for source in map(JavaRandom, seeds):
        for n in range(1, 201):
            ours += [source.next_double(), source.next_int(n), source.next_int(2**30 + n), source.below(n)]
    assert ours == numbers_printed(require_tool("java"), tmp_path / "Draws.java", *seeds)


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="the C library here is not glibc")
def test_glibc_matches_a_real_c_program(tmp_path):
    seeds = [0, 1, 7, -1, 2**31 - 1, 2**31, 2**31 + 1, 3_000_000_000, 2**32, 2**32 + 9]
    (tmp_path / "draws.c").write_text(C)
    subprocess.run([require_tool("gcc"), "draws.c", "-o", "draws"], cwd=tmp_path, check=True, timeout=120)
    ours = [source.rand() for source in map(GlibcRandom, seeds) for _ in range(500)]
    assert ours == numbers_printed(tmp_path / "draws", *seeds)


@pytest.mark.parametrize(
    ("seed", "published"),
    [(0, [38, 7719, 21238, 2437, 8855, 11797]), (1, [41, 18467, 6334, 26500, 19169, 15724])],
)
def test_msvc_matches_published_values(seed, published):
    source = MsvcRandom(seed)
    assert [source.rand() for _ in published] == published


def test_python_scales_the_stable_sequence():
    source = PythonRandom(0)
    assert [source.below(1000) for _ in range(4)] == [844, 757, 420, 258]
