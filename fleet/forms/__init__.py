"""Forms only translate: the services check what is typed."""
