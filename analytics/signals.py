from django.dispatch import Signal

# Sent with the locked `fleet` and its replay's `result`, inside the transaction that stores it.
fleet_replayed = Signal()
