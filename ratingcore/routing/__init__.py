"""The quickest route through a forecast. docs/routing.md gives the method."""
