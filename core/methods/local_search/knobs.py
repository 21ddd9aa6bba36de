import json
import os
from typing import Any

K: dict[str, Any] = dict(  # noqa: C408
    depth=6,
    walk=12,
    strings=3,
    longest=7,
    places=5,
    width=8,
    fwidth=16,
    hot=5,
    trial=80,
    again=0.3,
    cold=0.03,
    slope=1.0,
    curve=0.3,
    under=0.5,
    polish=8,
    window=10000,
    pdepth=3,
    kids=20,
    pop=0,
    ktemp=0.0,
    tails=1,
    soft=0.08,
    hard=1.0,
    base=0.1,
    shape=1,
    favour=0.5,
    rheat=1.0,
    density=0.1,
    sunder=0.1,
    kicks=0.003,
    melt=100,
)
K.update(json.loads(os.environ.get("KNOBS", "{}")))
