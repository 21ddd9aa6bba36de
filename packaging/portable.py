"""The CPU that a bundle's kernels are compiled for. This is also the bundle's runtime hook.

A cached kernel is keyed on its target, so the bundle must ask for the one that the build used.
"""

import os
import platform
import sys

# Both variables are set, and neither is empty, because numba fills a gap from the host's CPU.
if platform.machine().lower() in ("arm64", "aarch64"):
    TARGET = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": "+neon"}
else:
    TARGET = {"NUMBA_CPU_NAME": "x86-64-v2", "NUMBA_CPU_FEATURES": "+sse4.2"}


def build_environment() -> dict[str, str]:
    """Its cache outlives a build, so that the next one compiles only what has changed."""
    from core.folders import cache_folder

    return {**TARGET, "TOURSMITH_CACHE": str(cache_folder() / "portable")}


if getattr(sys, "frozen", False):
    os.environ.update(TARGET)
