import json
import os
from typing import Any

K: dict[str, Any] = dict(  # noqa: C408
    depth=6,
    walk=12,
    strings=3,
    longest=10,
    places=6,
    width=8,
    fwidth=16,
    hot=0.5,
    cold=0.01,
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
    favour=0.5,
    rheat=1.0,
    density=0.1,
    sunder=0.1,
    kicks=0.003,
    melt=1000,
)
K.update(json.loads(os.environ.get("KNOBS", "{}")))
