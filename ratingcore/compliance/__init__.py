"""Runs a rule set's validators, and puts measurement protests to it."""
