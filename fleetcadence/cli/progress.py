import sys


def show_progress(share: float) -> None:
    """One line that rewrites itself on a terminal, and nothing in a pipe or a log."""
    if sys.stderr.isatty():
        line = f"\rWorking: {share:4.0%}" if share < 1 else "\r\x1b[K"
        print(line, end="", file=sys.stderr, flush=True)
