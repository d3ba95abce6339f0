from django.dispatch import Signal

# Sent with `fleet_id` when what is known about a fleet is out of date, by a write or by the clock.
fleet_changed = Signal()
