"""Under the harness, sets the solvers' work on a maze of ours apart from the student's own maze."""

from dataclasses import replace

from mazegrade.formats import read
from mazegrade.model.evidence import Evidence, Output
from mazegrade.model.program import STAND_IN


def with_stand_ins(evidence: Evidence) -> Evidence:
    """The evidence with each stand-in that the solvers got. The student's own maze for that case owes no solution."""
    if not evidence.assignment.run.harness:
        return evidence
    outputs, stand_ins = [], []
    for output in evidence.outputs:
        document = dict(output.run.files).get(STAND_IN) if output.run else None
        if document is not None and output.case:
            stand_ins.append(Output(read(document), "the grader's maze", output.case))
            output = replace(output, case=replace(output.case, solvers=()))
        outputs.append(output)
    return replace(evidence, outputs=tuple(outputs), stand_ins=tuple(stand_ins))
