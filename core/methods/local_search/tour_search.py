"""The search for a giant tour, where the total counts and no rule looks at a single route."""

from core.methods.local_search.context import Context
from core.methods.local_search.improvement import constructed, descended, kicked, score_of
from core.methods.local_search.knobs import K
from core.methods.local_search.paths import giant_tour_of, stops_of
from core.methods.monitor import Slices


def search_tour(context: Context) -> Slices:
    yield from context.choose_candidates(K["width"])
    if context.options.start is None:
        path = yield from constructed(context, context.routes)
    else:
        path = giant_tour_of(context.graph, stops_of(context.problem, context.options.start))
    yield from descended(context, path)
    for _ in kicked(context, path, 200 * len(path)):
        context.offer(path, score_of(context, path))
        yield
