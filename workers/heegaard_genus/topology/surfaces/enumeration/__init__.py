"""The fundamental surfaces; docs/enumeration.md has the method."""
