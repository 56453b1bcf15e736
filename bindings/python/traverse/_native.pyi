"""The C ABI as SWIG wraps it. Only the package calls it."""

from typing import Any

def __getattr__(name: str) -> Any: ...
