"""An exception for each trv_status. Each is also the built-in one that its cause suggests."""

import errno
import os

from traverse import _native as c
from traverse._public import public


@public
class Error(Exception):
    """Any failure that the C library reports; the message is the library's own."""


@public
class ArgumentError(Error, ValueError):
    """A value is out of range."""


@public
class OutOfMemoryError(Error, MemoryError):
    """An allocation failed."""


@public
class FileError(Error, OSError):
    """A file could not be read or written."""


@public
class MissingFileError(FileError, FileNotFoundError):
    """A file or its folder does not exist."""


@public
class FormatError(Error, ValueError):
    """A file is damaged, or not of the expected kind."""


@public
class VersionError(FormatError):
    """A file was written by a newer library."""


@public
class MismatchError(Error, ValueError):
    """Two valid things do not belong together."""


@public
class TimeError(Error, ValueError):
    """A time stamp ran backwards."""


@public
class CancelledError(Error, RuntimeError):
    """A progress callback asked to stop."""


@public
class WorkerError(Error, RuntimeError):
    """A thread, a worker process or LAPACK failed."""


@public
class DeviceError(Error, OSError):
    """Hardware failed, or did not answer in time."""


_BY_STATUS: dict[int, type[Error]] = {
    c.TRV_ERR_ARGUMENT: ArgumentError,
    c.TRV_ERR_MEMORY: OutOfMemoryError,
    c.TRV_ERR_IO: FileError,
    c.TRV_ERR_FORMAT: FormatError,
    c.TRV_ERR_VERSION: VersionError,
    c.TRV_ERR_MISMATCH: MismatchError,
    c.TRV_ERR_TIME: TimeError,
    c.TRV_ERR_CANCELLED: CancelledError,
    c.TRV_ERR_SYSTEM: WorkerError,
    c.TRV_ERR_DEVICE: DeviceError,
}


def error_for(status: int, message: bytes) -> Error:
    """The extension calls this for every status that is not TRV_OK."""
    text = message.decode(errors="replace")
    if status == c.TRV_ERR_IO and os.strerror(errno.ENOENT) in text:
        return MissingFileError(text)
    return _BY_STATUS.get(status, Error)(text)
