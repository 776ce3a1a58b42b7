"""Making course models from routes, recovering them from certificates, and comparing them."""
