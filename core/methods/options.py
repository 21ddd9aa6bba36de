"""The released home of `Options`, which scripts may still import it from."""

from core.runs.options import Options

__all__ = ["Options"]
