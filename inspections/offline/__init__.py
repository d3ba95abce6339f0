"""The server's side of working with no signal. The device's side is in static/js/field/."""
