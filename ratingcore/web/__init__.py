"""The HTTP API and the web page, over the public functions."""
