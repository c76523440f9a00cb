"""Building a project in the way that it describes: by its makefile, or else by its CMakeLists.txt."""

from pathlib import Path

from mazegrade.model.program import Run
from mazegrade.run.native.binaries import executables
from mazegrade.run.native.project import Built, Project
from mazegrade.run.tools import find_tool, first_errors, require_tool
from mazegrade.run.tree import project_files

_RECIPES = ("gnumakefile", "makefile", "cmakelists.txt")
_CMAKE_FOLDER = ".mazegrade-cmake"


def follow_recipe(project: Project) -> Built | None:
    """None where the project has no recipe that we can follow."""
    recipes = [path for path in project_files(project.workspace.project) if path.name.lower() in _RECIPES]
    if not recipes:
        return None
    recipe = min(
        recipes,
        key=lambda path: (not project.about_mazes(path.parent), len(path.parts), _RECIPES.index(path.name.lower())),
    )
    is_cmake = recipe.suffix != ""
    done = _cmake(project, recipe) if is_cmake else _make(project, recipe)
    if done is None:
        return None
    tool = "cmake" if is_cmake else "make"
    if done.ending != "ok":
        return Built(f"{tool} failed", log=first_errors(done), stopped=done.ending in ("cpu", "memory"))
    programs = executables(project.workspace.project)
    if not programs:
        return Built(f"{tool} made no program")
    return Built(f"Built with {tool} from {recipe.as_posix()}", programs, folder=recipe.parent)


def _make(project: Project, recipe: Path) -> Run:
    make = require_tool(project.workspace, "make", "make", "gmake", "mingw32-make")
    return project.execute(make, "-f", recipe.name, cwd=recipe.parent)


def _cmake(project: Project, recipe: Path) -> Run | None:
    """Without CMake the sources are compiled as they lie, which gives the same program for a student's project."""
    cmake = find_tool(project.workspace, "cmake")
    if cmake is None:
        return None
    done = project.execute(cmake, "-S", ".", "-B", _CMAKE_FOLDER, cwd=recipe.parent)
    return project.execute(cmake, "--build", _CMAKE_FOLDER, cwd=recipe.parent) if done.ending == "ok" else done
