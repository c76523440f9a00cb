"""Registers the languages that come with the grader, as a plugin registers its own."""

from mazegrade.languages.java import Java
from mazegrade.languages.language import add_language
from mazegrade.languages.native import C, Cpp
from mazegrade.languages.python import Python

add_language("java", Java())
add_language("c", C())
add_language("cpp", Cpp())
add_language("python", Python())
