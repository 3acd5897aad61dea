"""Readers in C++ and Rust, each run in a process of its own.

There a damaged file can only crash or exhaust that process, and GDAL can be stripped of its other drivers without
changing it for a program that uses Weaklink as a library. The scripts beside this file import nothing from Weaklink.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ...errors import LoadError
from ..limits import SizeLimits

# Many times what a sound file takes on a slow machine. Only a reader that is stuck gets there.
_SECONDS, _SECONDS_PER_MB = 120, 20
# For the libraries themselves, and for records as Python objects, which take several times their size as text.
_MEMORY, _MEMORY_PER_BYTE = 2 << 30, 12


def read_apart(script: str, files: Mapping[str, bytes], options: dict[str, Any], limits: SizeLimits, kind: str) -> Any:
    """What the script's `read` returns for these options, in a folder that holds only these files.

    Their names must be the caller's own, and never a user's. `kind` is what messages call the file.
    """
    memory = _MEMORY + _MEMORY_PER_BYTE * limits.bytes
    seconds = _SECONDS + _SECONDS_PER_MB * (sum(map(len, files.values())) >> 20)
    request = {"script": script, "options": options, "memory": memory, "most_bytes": limits.bytes}
    try:
        with tempfile.TemporaryDirectory(prefix="weaklink-", ignore_cleanup_errors=True) as folder:
            for name, data in files.items():
                Path(folder, name).write_bytes(data)
            subprocess.run(
                [sys.executable, "-P", Path(__file__).with_name("child.py")],
                input=json.dumps(request).encode(),
                capture_output=True,
                cwd=folder,
                env=_environment(),
                timeout=seconds,
                check=True,
            )
            path = Path(folder, "answer.json")
            limits.check_bytes(path.stat().st_size, "unpacks to")
            answer = json.loads(path.read_bytes())
    except subprocess.TimeoutExpired:
        raise LoadError(f"The {kind} was not read within {seconds:,} seconds. It may be damaged.") from None
    except subprocess.CalledProcessError:
        raise LoadError(f"The {kind} is damaged, or needs too much memory: its reader crashed.") from None
    except OSError as error:
        raise LoadError(f"The {kind} is read through a temporary folder, which failed: {error.strerror}.") from None
    if "too_large" in answer:
        limits.check_bytes(limits.bytes + 1, "unpacks to")
    if "refusal" in answer:
        raise LoadError(answer["refusal"])
    if "fault" in answer:
        raise LoadError(f"The {kind} is cut off or damaged ({answer['fault']}).")
    return answer["content"]


def _environment() -> dict[str, str]:
    """The same libraries as here, and none of a person's settings that widen what GDAL may open."""
    kept = {
        name: value
        for name, value in os.environ.items()
        if name == "GDAL_DATA" or not name.startswith(("GDAL_", "OGR_", "CPL_", "SHAPE_", "OSM_", "SQLITE_"))
    }
    libraries = os.pathsep.join(folder for folder in sys.path if Path(folder).is_absolute())
    return {**kept, "PYTHONPATH": libraries, "PROJ_NETWORK": "OFF", "OPENBLAS_NUM_THREADS": "1"}
