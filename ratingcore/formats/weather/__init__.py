"""Courses to route, wind forecasts, and the logs of weather-routing programs."""
