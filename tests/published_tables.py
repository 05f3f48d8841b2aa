"""Where the published tables are, with their certificates."""

from pathlib import Path

PUBLISHED = Path(__file__).parents[1] / "results" / "published"
