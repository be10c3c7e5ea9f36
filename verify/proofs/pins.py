"""A digest of each file that a reader must trust, so that none changes unless someone means it to.

Coq checks that a proof proves its statement, and cannot check that the statement is still the one that was read. Each
digest has a file of its own under ``pins/``, so that changes to different statements never conflict.
"""

import hashlib
from collections.abc import Iterable, Mapping
from pathlib import Path

from verify.proofs import audit, build, quantities

FOLDER = build.ROOT / "pins"
_SUFFIX = ".sha256"


def digests(sources: Mapping[str, str]) -> dict[str, str]:
    """Return the digest of each trusted file among the Coq sources, and of the dictionary."""
    texts = {file: text for file, text in sources.items() if file.startswith((*audit.TRUSTED, "Replay/"))}
    texts[quantities.DICTIONARY] = (build.ROOT / quantities.DICTIONARY).read_text("utf-8")
    return {file: hashlib.sha256(text.encode()).hexdigest() for file, text in texts.items()}


def pinned() -> dict[str, str]:
    """Return the digests as they were last pinned."""
    return {
        path.relative_to(FOLDER).as_posix().removesuffix(_SUFFIX): path.read_text("utf-8").strip()
        for path in FOLDER.rglob(f"*{_SUFFIX}")
    }


def faults(sources: Mapping[str, str]) -> dict[str, str]:
    """Return a message for each trusted file that is new, changed or gone since it was pinned."""
    now, then = digests(sources), pinned()
    return {
        file: f"{file} is trusted, and is not as it was pinned. If you have read the change and mean it, run "
        f"python -m verify.proofs --pin {file}"
        for file in sorted(now.keys() | then.keys())
        if now.get(file) != then.get(file)
    }


def pin(files: Iterable[str], sources: Mapping[str, str]) -> None:
    """Pin these files as they are now. The pin of a file that has gone is removed."""
    now = digests(sources)
    for file in files:
        path = Path(f"{FOLDER / file}{_SUFFIX}")
        if file in now:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(now[file] + "\n", "utf-8")
        else:
            path.unlink()
