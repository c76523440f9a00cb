"""Faults that are not the student's. A student's fault is never an exception: it is a failed check."""


class UsageError(Exception):
    """The caller asked for something that cannot be done. The command line exits 2."""


class AssignmentError(UsageError):
    """An assignment file is missing or wrong."""


class GraderError(Exception):
    """This machine cannot grade the work, for want of a compiler, say. The command line exits 3."""
