"""The command line's words for the cures that errors and warnings name."""

from collections.abc import Mapping

from core.errors import Cure

_IRREGULAR: dict[tuple[str, object], str] = {
    ("decimal", None): "--decimal point or --decimal comma",
    ("decimal", "."): "--decimal point",
    ("decimal", ","): "--decimal comma",
    ("header", None): "--header or --no-header",
    ("header", False): "--no-header",
    ("two_way", False): "--one-way",
}


def flag_for(cure: Cure) -> str:
    """What to type. A flag that is spelt like its setting needs no entry above."""
    from core.model.settings import SETTINGS  # which loads numpy, and a worker starts before that

    setting, value = cure
    if isinstance(value, Mapping):
        value = ",".join(f"{role}={each}" for role, each in value.items())
    key = SETTINGS[setting].key if setting in SETTINGS else setting
    flag = "--" + key.replace("_", "-")
    regular = flag if value is None or value is True else f"{flag} {value}"
    return _IRREGULAR.get((setting, value), regular)
