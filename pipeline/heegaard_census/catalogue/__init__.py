"""The published tables without their certificates, for reading. No bound may come from here."""
