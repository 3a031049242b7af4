"""Lets the tests run with a Windows Python under Wine.

Python 3.12 asks WMI for the name of the platform, and Wine 8 ends the process at that question. Without WMI, Python
finds the name in another way. On Windows itself this does nothing.
"""

import ctypes
import os
import platform
import sys


def _no_wmi(*_):
    raise OSError("not supported")


if sys.platform == "win32" and hasattr(ctypes.WinDLL("ntdll"), "wine_get_version"):
    platform._wmi_query = _no_wmi
    os.environ["WINEDLLOVERRIDES"] = os.environ.get("WINEDLLOVERRIDES", "") + ";wbemprox=d"  # for child processes
