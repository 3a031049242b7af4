"""Lets the tests run with a Windows Python under Wine.

Wine 8 ends a process that asks WMI for the name of the platform, or that copies a file with CopyFile2, as Python 3.12
does. Without the two, Python takes older ways. On Windows itself this does nothing.
"""

import ctypes
import os
import platform
import subprocess  # noqa: F401 (on Windows it loads _winapi)
import sys


def _no_wmi(*_):
    raise OSError("not supported")


IS_WINE = sys.platform == "win32" and hasattr(ctypes.WinDLL("ntdll"), "wine_get_version")

if IS_WINE:
    vars(sys.modules["_winapi"]).pop("CopyFile2", None)
    platform._wmi_query = _no_wmi
    os.environ["WINEDLLOVERRIDES"] = os.environ.get("WINEDLLOVERRIDES", "") + ";wbemprox=d"  # for child processes
