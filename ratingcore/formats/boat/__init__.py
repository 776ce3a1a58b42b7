"""Boat files, entry lists, weigh-in sheets, inventories, tables of types and hulls."""
