"""Plumbing that knows no topology: supervising, compiling, forking, locks and files."""
