"""The public functions: each reads its files, picks its rule sets and returns plain data."""
