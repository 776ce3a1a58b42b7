"""Event files, their entries and their finish sheets."""
