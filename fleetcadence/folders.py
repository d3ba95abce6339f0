"""Where a site keeps its data, and the secret that it keeps there."""

import os
import secrets
import tempfile
from pathlib import Path

from platformdirs import user_data_path


def data_dir(*, demo: bool = False) -> Path:
    chosen = os.environ.get("FLEETCADENCE_DATA_DIR")
    folder = Path(chosen).expanduser().resolve() if chosen else user_data_path("fleetcadence")
    return folder / "demo" if demo else folder


def make_private(folder: Path) -> Path:
    if not folder.parent.exists():
        make_private(folder.parent)
    folder.mkdir(mode=0o700, exist_ok=True)
    return folder


def kept_secret_key(folder: Path) -> str:
    """Made once, and readable by its owner only."""
    path = folder / "secret_key"
    if not path.exists():
        # Linked into place whole, so two processes starting at once agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            try:
                os.link(draft.name, path)
            except FileExistsError:
                pass
            except OSError:
                # Some file systems have no hard links.
                path.touch(mode=0o600)
                path.write_text(secrets.token_urlsafe(50))
    return path.read_text().strip()
