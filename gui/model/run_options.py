"""The options that a run gets from those in the form, and the runs that it may go on from."""

from dataclasses import replace

from core.methods.table import method_named
from core.runs.options import Options
from gui.model.run import Run


def as_run(options: Options) -> Options:
    """A published method takes one worker unless asked, so that it counts its paper's nodes."""
    method = method_named(options.method)
    return replace(
        options,
        workers=options.workers or (1 if method.traces else None),
        patience=options.patience if method.patient else None,
    )


def leads_on(earlier: Run, method: str) -> bool:
    """Whether a run of the method may start from an earlier run's routes.

    Another method's would spoil a comparison, so only the default takes them. A published method
    would count fewer nodes, so it goes on only from a Solve of its own that was cut short.
    Routes made by hand serve every other method.
    """
    if earlier.by_hand:
        return not method_named(method).traces
    if method != earlier.options.method:
        return method == Options().method
    cut_short = bool(earlier.result.reason) and not earlier.options.trace
    return cut_short or not method_named(method).traces
