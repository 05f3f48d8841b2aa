"""The names of the methods. This module loads no library, so that the command line starts fast."""

METHODS = ("auto", "quick", "paper", "gadget", "exhaustive")
CUSPED_METHODS = ("auto", "quick", "exhaustive")
FIRST_PASS = "first"  # in place of a method: only the cheapest stage of `auto`
