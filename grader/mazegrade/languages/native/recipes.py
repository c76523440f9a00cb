"""Building a project in the way that it describes: by its makefile, or else by its CMakeLists.txt."""

import os
import shutil
from pathlib import Path

from mazegrade.languages.binaries import executables
from mazegrade.languages.native.lacks import MISSING_LIBRARY
from mazegrade.languages.native.loose import archive_supplied
from mazegrade.languages.native.project import Built, NativeProject
from mazegrade.languages.tools import find_tool, first_errors, require_tool
from mazegrade.model.program import Run
from mazegrade.projects import project_files
from mazegrade.sandbox.tree import remove

_RECIPES = ("gnumakefile", "makefile", "cmakelists.txt")
_CMAKE_FOLDER = ".mazegrade-cmake"


def follow_recipe(project: NativeProject, folder: Path | None = None) -> Built | None:
    """Follow the project's main recipe, or the one in `folder`. Returns None where there is none that we can follow."""
    recipes = [path for path in project_files(project.workspace.project) if path.name.lower() in _RECIPES]
    recipes = [path for path in recipes if folder in (None, path.parent)]
    if not recipes:
        return None
    recipe = min(
        recipes,
        key=lambda path: (not project.about_mazes(path.parent), len(path.parts), _RECIPES.index(path.name.lower())),
    )
    is_cmake = recipe.suffix != ""
    follow = _cmake if is_cmake else _make
    borrowed = _lend_supplied(project, recipe.parent)
    done = follow(project, recipe)
    if done and done.ending == "crash" and _stand_in_for_libraries(project, first_errors(done)):
        again = follow(project, recipe)
        done = again if again and again.ending == "ok" else done
    for path in borrowed:
        remove(path)
    if done is None:
        return None
    tool = "cmake" if is_cmake else "make"
    if done.ending != "ok":
        return Built(f"{tool} failed", log=first_errors(done), stopped=done.ending in ("cpu", "memory"))
    programs = executables(project.workspace.project, project.supplied.paths)
    if not programs:
        return Built(f"{tool} made no program")
    return Built(f"Built with {tool} from {recipe.as_posix()}", programs, folder=recipe.parent)


def _lend_supplied(project: NativeProject, folder: Path) -> list[Path]:
    """A recipe in a subfolder looks for the course's files beside itself. Returns the copies that were made."""
    root, supplied = project.workspace.project, project.supplied
    held = {path.name.lower() for path in supplied.paths if path.is_relative_to(folder)}
    at_top = [path for path in supplied.pure if path.parent == supplied.folder and path.name.lower() not in held]
    absent = [path for path in at_top if not os.path.lexists(root / folder / path.name)]
    return [Path(shutil.copy2(path, root / folder)) for path in absent]


def _stand_in_for_libraries(project: NativeProject, log: str) -> bool:
    """A recipe links the course's library by name, and the instructor may have supplied only its sources."""
    folder = project.supplied.folder
    names = MISSING_LIBRARY.findall(log)
    if folder is None or not names:
        return False
    first, *others = (folder / f"lib{name}.a" for name in dict.fromkeys(names))
    archive_supplied(project, first)
    for other in others:
        shutil.copy(first, other)
    return True


def _make(project: NativeProject, recipe: Path) -> Run:
    make = require_tool(project.workspace, "make", "make", "gmake", "mingw32-make")
    return project.execute(make, "-f", recipe.name, cwd=recipe.parent)


def _cmake(project: NativeProject, recipe: Path) -> Run | None:
    """Without CMake the sources are compiled as they lie, which gives the same program for a student's project."""
    cmake = find_tool(project.workspace, "cmake")
    if cmake is None:
        return None
    done = project.execute(cmake, "-S", ".", "-B", _CMAKE_FOLDER, cwd=recipe.parent)
    return project.execute(cmake, "--build", _CMAKE_FOLDER, cwd=recipe.parent) if done.ending == "ok" else done
