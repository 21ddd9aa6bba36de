"""How slow work on roads shows its progress, and is cancelled."""

from collections.abc import Callable

# Hears what is being done and the share that is finished, if known, several times a second.
# Whatever it raises ends the work, which then leaves nothing behind.
Watch = Callable[[str, float | None], None]

POLL_SECONDS = 0.05


def unwatched(doing: str, share: float | None) -> None:
    """Shows nothing, and never cancels."""
