"""ORC's certificates and feeds, and the files of ORC Scorer."""
