"""The batch systems, and how each spells things. This is the one list of them."""

from __future__ import annotations

import re
from dataclasses import dataclass

_SECONDS = {"d": 86400, "h": 3600, "m": 60, "s": 1}
_BARE_ID = r"(?P<id>[0-9]+)(;(?P<cluster>\w[\w.-]*))?"  # as `sbatch --parsable` prints it


@dataclass(frozen=True, kw_only=True)
class Scheduler:
    """What dask-jobqueue does not know about a batch system."""

    cluster: str  # the name of dask-jobqueue's class for it
    prefix: str  # begins each directive, a line of a job script that speaks to the batch system
    submitted: str  # a pattern for the whole line that gives a new job's id
    gone: str  # a pattern for what cancelling says of a job that has ended
    listing: str  # the command that shows a user's jobs
    array: str  # a pattern for a directive that asks for several jobs at once
    times: tuple[str, ...]  # its own forms of a time, beside h:m:s and d-h:m:s
    account: str = "account"  # dask-jobqueue's name for the account to charge
    unused: tuple[str, ...] = ()  # keys of a configuration that mean nothing to it
    bare_memory: str = ""  # the unit of a size of memory that is given as a plain number

    def job_id(self, output: str) -> tuple[str | None, str | None]:
        """Return the job's id from a submission's output, and its cluster; each is None if unsure.

        Sites print banners with numbers in them. So a bare number counts only if it is all that
        was printed, and two different ids count for nothing.
        """
        lines = [line.strip() for line in output.splitlines() if line.strip()]
        matches = [re.fullmatch(self.submitted, line, re.ASCII) for line in lines]
        if len(lines) == 1 and not matches[0]:
            matches = [re.fullmatch(_BARE_ID, lines[0])]
        found = {(match["id"], match.groupdict().get("cluster")) for match in matches if match}
        return found.pop() if len(found) == 1 else (None, None)

    def seconds(self, time: str) -> int:
        """Return the seconds in a time as this system writes it, or raise ValueError."""
        forms = ("h:m:s", "d-h:m:s", *self.times)
        for form in forms:
            # Each letter of the form stands for a number, in a group that is named for it.
            pattern = re.sub("[dhms]", lambda unit: f"(?P<{unit[0]}>[0-9]{{1,9}})", form)
            if match := re.fullmatch(pattern, time):
                return sum(_SECONDS[unit] * int(n) for unit, n in match.groupdict().items())
        raise ValueError(f"must be a time of the form {' or '.join(forms)}, not {time!r}")


SCHEDULERS = {
    "slurm": Scheduler(
        cluster="SLURMCluster",
        prefix="#SBATCH ",
        submitted=r"Submitted batch job (?P<id>\d+)( on cluster (?P<cluster>\w[\w.-]*))?",
        gone=r"already completing or completed|Invalid job id",
        listing="squeue --me",
        array=r"(^|\s)(--array\b|-a\s*\d)",
        times=("m", "m:s", "d-h", "d-h:m"),
        unused=("resources",),
        bare_memory="M",
    ),
    "pbs": Scheduler(
        cluster="PBSCluster",
        prefix="#PBS ",
        submitted=r"(?P<id>\d+\.[A-Za-z][\w.@-]*)",
        gone=r"Unknown Job Id|Job has finished|invalid state for job - COMPLETE|nonexistent job",
        listing="qstat -u $USER",
        array=r"(^|\s)-[Jt]\s*\d",
        times=("s", "m:s"),
    ),
    "sge": Scheduler(
        cluster="SGECluster",
        prefix="#$ ",
        submitted=r"Your job (?P<id>\d+) \(.*\) has been submitted",
        gone=r"does not exist|is already in deletion",
        listing="qstat",
        array=r"(^|\s)-t\s*\d",
        times=("s", "h::", ":m:", "::s", "h:m:", "h::s", ":m:s"),
        account="project",
    ),
    "lsf": Scheduler(
        cluster="LSFCluster",
        prefix="#BSUB ",
        submitted=r"Job <(?P<id>\d+)> is submitted to .*",
        gone=r"already finished|No matching job",
        listing="bjobs",
        array=r"(^|\s)-J\s*\S*\[",
        times=("m", "h:m"),
        account="project",
        unused=("resources",),
    ),
    "oar": Scheduler(
        cluster="OARCluster",
        prefix="#OAR ",
        submitted=r"OAR_JOB_ID=(?P<id>\d+)",
        gone=r"already killed",
        listing="oarstat -u",
        array=r"(^|\s)--array",
        times=("h", "h:m"),
        account="project",
    ),
    "moab": Scheduler(
        cluster="MoabCluster",
        prefix="#PBS ",
        submitted=r"(?P<id>Moab\.\d+|\d+\.[A-Za-z][\w.@-]*)",
        gone=r"invalid job specified|cannot locate job",
        listing="showq -u $USER",
        array=r"(^|\s)-t\s*\S*\d",
        times=("s", "m:s", "d:h:m:s"),
    ),
    "htcondor": Scheduler(
        cluster="HTCondorCluster",
        prefix="",
        submitted=r"1 job\(s\) submitted to cluster (?P<id>\d+)\.",
        gone=r"not found|Couldn't find|already marked for removal",
        listing="condor_q",
        array=r"(?i)^\s*queue\b",
        times=(),
        unused=("resources", "queue", "account", "walltime"),
        bare_memory="M",
    ),
}
