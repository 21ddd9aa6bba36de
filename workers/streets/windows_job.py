"""Windows ends the processes of a job when the job's last handle closes, as ours does with us."""

import ctypes
import struct
import sys
from functools import cache

if sys.platform == "win32":
    from ctypes.wintypes import HANDLE

    _EXTENDED_LIMITS, _KILL_ON_JOB_CLOSE, _SET_QUOTA_AND_TERMINATE = 9, 0x2000, 0x0101
    _kernel = ctypes.WinDLL("kernel32")
    _kernel.CreateJobObjectW.restype = _kernel.OpenProcess.restype = HANDLE

    @cache
    def _job() -> HANDLE:
        job = HANDLE(_kernel.CreateJobObjectW(None, None))
        limits = struct.pack("16xI124x", _KILL_ON_JOB_CLOSE)  # as laid out for 64 bits
        _kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, limits, len(limits))
        return job

    def tether(pid: int) -> None:
        process = HANDLE(_kernel.OpenProcess(_SET_QUOTA_AND_TERMINATE, False, pid))
        _kernel.AssignProcessToJobObject(_job(), process)
        _kernel.CloseHandle(process)
