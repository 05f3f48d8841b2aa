"""The names of the methods. This module loads no library, so that the command line starts fast."""

METHODS = ("auto", "quick", "paper", "gadget", "exhaustive")  # for closed manifolds
CUSPED_METHODS = ("auto", "quick", "exhaustive")

# Stands in place of a method's name, and runs only the first and cheapest stage of `auto`. A census
# puts every row through it before it spends longer on any.
FIRST_PASS = "first"

# Stands in place of a method's name, for the pass that looks for short certificates.
SHORT_PASS = "short-certificates"

# Stands in place of a method's name, for the pass that gives older rows their columns on the rank.
RANK_PASS = "rank"
