"""Made-up programs for the comparison of sources. One seed gives one function, in any language and disguise."""

import random
from dataclasses import dataclass

SUFFIXES = {"java": "java", "c": "c", "cpp": "cpp", "python": "py"}


@dataclass(frozen=True)
class Style:
    prefix: str = "v"  # of every name
    spread: bool = False  # one statement over several lines, with comments, and the functions in reverse


PLAIN, DISGUISED = Style(), Style("other_", spread=True)


def program(seeds, language="java", style=PLAIN):
    """A source file with one function of about 150 tokens for each seed."""
    functions = [_function(seed, language, style) for seed in seeds]
    text = "\n".join(reversed(functions) if style.spread else functions)
    return f"class {style.prefix}Maze {{\n{text}}}\n" if language == "java" else text


def _function(seed, language, style):
    chance = random.Random(seed)
    names = [f"{style.prefix}{letter}" for letter in "abcde"]
    comment = "# next\n" if language == "python" else "/* next */\n"
    gap = f"  {comment}        " if style.spread else " "

    def statement():
        one, two, three, four = chance.choices(names, k=4)
        first, second = chance.choices("+-*%&|^", k=2)
        return f"{one} = ({two} {first}{gap}{three}) {second} {four} + {chance.randrange(50)}"

    statements = [statement() for _ in range(15)] + [f"return {names[0]}"]
    if language == "python":
        parameters = ", ".join(f"{name}: int" if style.spread else name for name in names)
        return f"def {style.prefix}f{seed}({parameters}):\n" + "".join(f"    {line}\n" for line in statements)
    heading = f"int {style.prefix}f{seed}({', '.join(f'int {name}' for name in names)})"
    opening = f"static {heading}\n{{\n" if style.spread else f"{heading} {{\n"
    return opening + "".join(f"    {line};\n" for line in statements) + "}\n"
