"""How much a submission or a download may hold, and the refusal of one that cannot be opened."""

from dataclasses import dataclass

MEGABYTE = 1024 * 1024


class Unopenable(Exception):
    """`held`: the work may be sound, but only a person can open it. Otherwise it is broken, or past a limit."""

    def __init__(self, cause: str, held: bool = False) -> None:
        super().__init__(cause)
        self.held = held

    def about(self, name: str) -> "Unopenable":
        return Unopenable(f"{name} cannot be opened: {self}.", self.held)


@dataclass(frozen=True)
class Allowance:
    megabytes: int
    files: int


SUBMISSION = Allowance(megabytes=256, files=10_000)
DOWNLOAD = Allowance(megabytes=16 * 1024, files=200_000)
ARCHIVE_DEPTH = 5
FOLDER_DEPTH = 40
PATH_BYTES = 700
# Clutter such as .git is passed over and not written, so an archive may list this much more than it may unpack to.
CLUTTER_FACTOR = 4


@dataclass
class UnpackedSoFar:
    """What has been used of an allowance. All the archives of one submission count together."""

    allowance: Allowance
    size: int = 0
    files: int = 0

    def spend(self, size: int = 0, files: int = 0) -> None:
        self.size += size
        self.files += files
        if self.size > self.allowance.megabytes * MEGABYTE:
            raise self.too_large()
        if self.files > self.allowance.files:
            raise self.too_many()

    def too_large(self) -> Unopenable:
        return Unopenable(f"it unpacks to more than the limit of {self.allowance.megabytes:,} MB")

    def too_many(self) -> Unopenable:
        return Unopenable(f"it holds more than the limit of {self.allowance.files:,} files and folders")
