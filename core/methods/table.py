"""The one list of methods, which the window, `--method`, the help text and the tests all read."""

from core.errors import InputError
from core.methods.method import Method

_ROWS = (
    Method(
        name="auto",
        title="Automatic",
        summary="Finds good routes at once, and proves how good they are.",
        module="core.methods.auto",
        exact=True,
    ),
    Method(
        name="branch-and-cut",
        title="Branch and cut",
        summary="Proves the optimum with linear programming.",
        module="core.methods.branch_and_cut",
        exact=True,
    ),
    Method(
        name="local-search",
        title="Local search",
        summary="Keeps improving routes of any size, without a proof.",
        module="core.methods.local_search",
    ),
)

METHODS = {method.name: method for method in _ROWS}


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f"There is no method '{name}'. The methods are: {', '.join(METHODS)}.")
    return METHODS[name]
