"""Terminal, CSV, JSON and HTML views of results."""
