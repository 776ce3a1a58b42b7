"""Bytes to text, tables and trees. Nothing here knows what a boat or a race is."""
