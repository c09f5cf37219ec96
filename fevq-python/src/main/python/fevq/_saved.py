"""What vector models and quantisers share: a file of their own, which is also their pickle."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import ClassVar, Self

from fevq._arrays import bytes_of, java_bytes
from fevq._jvm import Java, PathLike, guarded, java, path_of


class Saved:
    _CLASS: ClassVar[str]

    def __init__(self, wrapped: Java) -> None:
        self._java = wrapped

    @classmethod
    @guarded
    def from_bytes(cls, data: bytes) -> Self:
        """Reads what `to_bytes` gave."""
        try:
            return cls(
                java(cls._CLASS).load(java("java.io.ByteArrayInputStream")(java_bytes(data)))
            )
        except java("java.io.IOException") as fault:
            reason = str(fault.getMessage())
        raise ValueError(reason)

    @classmethod
    def load(cls, path: PathLike) -> Self:
        """Reads the file that `save` or the command line wrote."""
        try:
            return cls.from_bytes(Path(path).read_bytes())
        except ValueError as fault:
            raise ValueError(f"{os.fspath(path)}: {fault}") from None

    @guarded
    def to_bytes(self) -> bytes:
        """Returns the bytes of its file."""
        out = java("python.Collected")()
        self._java.save(out)
        return bytes_of(out)

    @guarded
    def save(self, path: PathLike, *, force: bool = False) -> None:
        """Writes its file. An existing one is replaced only with `force`."""
        with java("formats.OutputFile").create(path_of(path), force) as file:
            self._java.save(file.stream())
            file.commit()

    def __reduce__(self) -> tuple[Callable[[bytes], Self], tuple[bytes]]:
        return type(self).from_bytes, (self.to_bytes(),)
