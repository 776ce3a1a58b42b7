"""Hook specifications, rule-set loading and editions."""
