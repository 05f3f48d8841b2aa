"""Normal surfaces: their coordinates, their enumeration, and how they cut up the cells."""
