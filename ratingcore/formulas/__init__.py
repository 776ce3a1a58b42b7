"""The language in which a rule-set file writes its numbers, checks, divisions and methods."""
