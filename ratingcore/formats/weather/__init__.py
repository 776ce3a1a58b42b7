"""The logs of weather-routing programs."""
