"""Writing a file so that a failure leaves the old one as it was."""

import os
import stat
from contextlib import suppress

from exactinv._base.errors import InputError

_MAX_LINKS = 40  # as Linux; a loop of links must end


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Put ``content`` (text as UTF-8) at ``path``, completely or not at all."""
    name = os.fspath(path)
    try:
        _write(name, content.encode() if isinstance(content, str) else content)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {name}: {error.strerror or error}") from None


def _descriptor(path: str) -> int | None:
    """The open descriptor that a path such as /dev/stderr or /dev/fd/3 stands for."""
    own = {os.path.realpath("/dev/fd"), os.path.realpath("/proc/self/fd")}
    for _ in range(_MAX_LINKS):
        folder, name = os.path.split(path)
        if name.isdecimal() and os.path.realpath(folder) in own and os.path.exists(path):
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


def _write(path: str, content: bytes) -> None:
    if (descriptor := _descriptor(path)) is not None:  # it may lead to a log, which must stay
        with open(descriptor, "wb", closefd=False) as stream:
            stream.write(content)
        return
    try:
        mode = os.stat(path).st_mode
    except FileNotFoundError:
        mode = None
    if mode is not None:
        # Opening refuses folders and read-only files, which a rename would not respect.
        with open(path, "ab") as existing:
            if not stat.S_ISREG(mode):  # a device or a pipe must not be replaced
                existing.write(content)
                return

    target = os.path.realpath(path)  # keep a symbolic link, and replace what it points to
    temporary = os.path.join(os.path.dirname(target), f".exactinv-{os.urandom(8).hex()}.tmp")
    try:
        with open(temporary, "xb") as file:
            if mode is not None:
                os.chmod(temporary, stat.S_IMODE(mode))
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, target)
    finally:
        with suppress(OSError):
            os.unlink(temporary)
