"""The files that users give, translated into values: one folder for each family of formats."""
