"""The names and texts of a project's files, for the checks, which do no I/O."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from mazegrade.model.evidence import Evidence
from mazegrade.projects import is_source, project_files
from mazegrade.text import NotText, decode


def with_inventory(evidence: Evidence, folder: Path) -> Evidence:
    files = [folder / name for name in project_files(folder)]
    texts = []
    for path in files if evidence.assignment.submission.text else ():
        if is_source(path.name):
            with suppress(NotText):
                texts.append(decode(path.read_bytes()))
    names = tuple(path.relative_to(folder).as_posix() for path in files)
    return replace(evidence, file_names=names, source_texts=tuple(texts))
