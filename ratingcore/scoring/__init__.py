"""Races, polar curves and series."""
