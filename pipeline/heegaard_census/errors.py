"""The error that stops a whole run. A fault in one row is recorded in that row instead."""


class CensusError(ValueError):
    """A table, folder, configuration or cluster cannot be used; the message says why."""
