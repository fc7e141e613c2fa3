"""Reading files within a limit, and writing them whole or not at all."""

import os
import pathlib
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ._errors import InputError

File = str | os.PathLike[str]
MAX_BYTES = 256 << 20


def read(file: File) -> bytes:
    if pathlib.Path(file).stat().st_size > MAX_BYTES:
        raise InputError(f"file: it is over the limit of {MAX_BYTES >> 20} MB", "file")
    return pathlib.Path(file).read_bytes()


def beside(yaml: File) -> Callable[[str], bytes]:
    """A reader of the image that a map's YAML names."""
    return lambda name: read(pathlib.Path(yaml).parent / name.replace("\\", "/"))


@contextmanager
def naming(file: File) -> Iterator[None]:
    """Puts the file's name before the message of an error in it."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{os.fspath(file)}: {error}", error.field) from None


def save(file: File, writers: dict[str, Callable[[], str | bytes]]) -> None:
    """Writes in the format of the file's ending. A failure leaves the old file as it was."""
    writer = writers.get(pathlib.Path(file).suffix.lower())
    if writer is None:
        endings = " or ".join(writers)
        raise InputError(f"{file}: its ending gives the format; end it in {endings}", "file")
    content = writer()
    target = pathlib.Path(file).resolve()
    draft = target.with_name(f".{target.name}.{uuid.uuid4().hex[:8]}.tmp")
    try:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
