"""The exit statuses, which docs/census.md lists."""

DONE = 0  # even if some bounds differ, or time ran out
FAILED = 1  # a manifold is invalid or crashed, or a check failed
UNUSABLE = 2  # the call is wrong, or its input, folder or cluster cannot be used
SIGNALLED = 128  # plus the signal's number, as in a shell
