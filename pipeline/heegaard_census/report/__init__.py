"""One self-contained HTML page about a table of results."""
