"""Runs a rule set's validators, and decides measurement protests."""
