"""The error that stops a whole run. A fault in one row is recorded in that row instead."""


class CensusError(ValueError):
    """A table, folder, configuration or cluster cannot be used; the message says why.

    >>> from heegaard_census import read_table
    >>> read_table("nowhere")
    Traceback (most recent call last):
    heegaard_census.errors.CensusError: cannot read nowhere: No such file or directory
    """
