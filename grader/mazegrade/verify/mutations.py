"""A mutation is one way for a program to differ from the reference: a fault, or a legal variation."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from mazegrade.verify.answers import Answer

Change = Callable[[Answer], Answer]
Condition = Callable[[Answer], object]
Each = Literal["generator", "solver"]


@dataclass(frozen=True)
class Mutation:
    name: str
    change: Change
    can_occur: Condition  # in the answer to this case. Where it can in none, the mutation is left out.
    checks: tuple[str, ...] = ()  # that must catch it; none for a legal variation
    each: Each | None = None  # tried for each of these by itself, since a rubric may mark them apart
    is_provable: bool = True  # or else a warning is all that can be expected
    subject: str | None = None  # the one generator or solver, once chosen
    scope: Condition = bool  # the kinds of case that it is about at all

    def touches(self, answer: Answer) -> bool:
        if not self.scope(answer):
            return False
        if self.each == "solver":
            return (
                answer.holds_maze
                and self.subject in answer.case.solvers
                and bool(self.can_occur(replace(answer, solver=self.subject)))
            )
        return (self.each is None or self.subject == answer.case.generator) and bool(self.can_occur(answer))

    def apply(self, answer: Answer) -> Answer:
        if not self.touches(answer):
            return answer
        return self.change(replace(answer, solver=self.subject) if self.each == "solver" else answer)

    def instances(self, answers: Sequence[Answer]) -> Iterator["Mutation"]:
        """One for each generator or solver for which it can occur."""
        subjects: dict[Each | None, list[str | None]] = {
            None: [None],
            "generator": [answer.case.generator for answer in answers],
            "solver": [solver for answer in answers for solver in answer.case.solvers],
        }
        for subject in dict.fromkeys(subjects[self.each]):
            instance = replace(self, subject=subject)
            if any(map(instance.touches, answers)):
                yield instance


def mutation(
    name: str, *checks: str, each: Each | None = None, when: Condition = lambda answer: True, provable: bool = True
) -> Callable[[Change], Mutation]:
    return lambda change: Mutation(name, change, when, checks, each, provable)
