"""What a goal will mean, shown while a fleet is set up or its settings are changed."""
