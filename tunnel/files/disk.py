"""Read a file within a limit on its size, and write one whole or not at all."""

import os
import secrets
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path

from tunnel.core.data import shipped
from tunnel.core.errors import InputError, about, argument, pick, refuse

FileName = str | os.PathLike[str]
MEGABYTE = 1_000_000
_folder: ContextVar[Path | None] = ContextVar("the folder that was opened", default=None)
_noted: ContextVar[dict[Path, str] | None] = ContextVar("the files that were read", default=None)


@contextmanager
def confined_to(folder: Path) -> Iterator[None]:
    """Let no file be read inside this block, but those in the folder and the shipped designs."""
    token = _folder.set(folder.resolve())
    try:
        yield
    finally:
        _folder.reset(token)


@contextmanager
def noting_versions() -> Iterator[dict[Path, str]]:
    """Yield a table that gains the version of each file that is read inside this block."""
    versions: dict[Path, str] = {}
    token = _noted.set(versions)
    try:
        yield versions
    finally:
        _noted.reset(token)


def version_of(path: Path) -> str:
    """Return a mark that changes whenever a file does. It is empty if there is no such file."""
    check_allowed(path)
    try:
        status = path.stat()
    except (OSError, ValueError):
        return ""
    return f"{status.st_mtime_ns}:{status.st_size}"


def read_bytes(path: Path, limit: int) -> bytes:
    check_allowed(path)
    if (versions := _noted.get()) is not None:
        versions.setdefault(path, version_of(path))
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if len(content) > limit:
        raise InputError(f"is larger than the limit of {limit // MEGABYTE} MB")
    return content


def check_allowed(path: Path) -> None:
    """Refuse a path outside the open folder.

    Links are followed first, and the message does not say whether the file exists.
    """
    if (folder := _folder.get()) is None:
        return
    try:
        real = path.resolve()
        inside = real.is_relative_to(folder) or real.parent == shipped("designs").resolve()
        special = inside and real.exists() and not (real.is_file() or real.is_dir())
    except (OSError, ValueError, RuntimeError):
        inside = special = False
    refuse(not inside, "is outside the folder that was opened")
    refuse(special, "is not a regular file")


def kind_of(path: Path, *kinds: str) -> str:
    """Return the kind of file that a name asks for."""
    with about(str(path)):
        return pick("ending", path.suffix.lstrip("."), kinds)


def guard(path: Path, inputs: Iterable[Path], *, force: bool, keep_existing: bool = False) -> None:
    """Refuse to write over an input or a design, unless told to."""
    if force or not os.path.exists(path):  # noqa: PTH110 - Path.exists raises on a long name
        return
    if any(source.exists() and path.samefile(source) for source in inputs):
        raise InputError(f"{path}: is an input of this command. Choose another name.")
    if keep_existing or path.suffix.lower() == ".toml":
        flag = argument("force=True", "--force")
        raise InputError(f"{path}: exists. Choose another name, or give {flag} to replace it.")


def write_bytes(path: Path, content: bytes) -> None:
    with writing(path) as scratch:
        scratch.write_bytes(content)


def write_together(place: Path, files: Mapping[str, bytes]) -> None:
    """Write files in a folder. None takes its place until all are complete."""
    made = [one for one in (place, *place.parents) if not os.path.lexists(one)]
    try:
        with ExitStack() as stack:
            for name, content in files.items():
                stack.enter_context(writing(folder(place) / name)).write_bytes(content)
    except BaseException:
        for one in made:
            with suppress(OSError):
                one.rmdir()
        raise


@contextmanager
def writing(path: Path) -> Iterator[Path]:
    """Yield a scratch file that takes the place of `path` only when it is complete."""
    try:
        target = path.resolve()
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: is not a regular file. Give a file's name.")
        scratch = target.with_name(f".{secrets.token_hex(6)}{target.suffix}")
        try:
            scratch.touch(exist_ok=False)
            yield scratch
            with scratch.open("rb+") as file:
                os.fsync(file.fileno())
            if target.exists():
                scratch.chmod(target.stat().st_mode)
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None


def folder(path: Path) -> Path:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be made: {error.strerror}") from None
    return path
