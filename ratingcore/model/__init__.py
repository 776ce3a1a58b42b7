"""Immutable values. Nothing here reads a file or knows a country."""
