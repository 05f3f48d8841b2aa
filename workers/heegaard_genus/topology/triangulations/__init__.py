"""The constructions on triangulations that certificates name."""
