"""Handicaps from allowances: deriving, explaining and auditing them."""
