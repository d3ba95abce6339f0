"""Taking records in from files."""
