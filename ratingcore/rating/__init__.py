"""Handicaps from allowances: derive, explain, audit, and the making of course models."""
