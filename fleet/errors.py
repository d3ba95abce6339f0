class ConflictError(Exception):
    """The request was sound, but things have moved on. The message says how, in a sentence."""
