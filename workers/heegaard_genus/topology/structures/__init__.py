"""Seifert pieces, essential tori and Dehn fillings; docs/toroidal.md has the theorems."""
