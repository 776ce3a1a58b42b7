"""The only code that reads or writes files: one module per format."""
