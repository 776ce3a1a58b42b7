"""Design estimates by the Delft hull series, and screening of declared hull data."""
