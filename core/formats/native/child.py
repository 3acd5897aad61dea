"""The other process: it takes a request on standard input, and leaves answer.json in its folder.

A script's `read` gets `most_bytes` and the options. It refuses a file with a PermissionError that has a whole message,
and raises MemoryError for one that is too large.
"""

import contextlib
import json
import runpy
import sys
from pathlib import Path
from typing import Any

_LONGEST_FAULT = 200


def _limit_memory(most: int) -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):  # There is a lower limit already, or macOS allows none.
            resource.setrlimit(resource.RLIMIT_AS, (most, most))


def _answer(request: dict[str, Any]) -> dict[str, Any]:
    try:
        read = runpy.run_path(str(Path(__file__).with_name(request["script"])))["read"]
        return {"content": read(request["most_bytes"], **request["options"])}
    except ImportError as error:
        return {"refusal": f"The library that reads this file does not start. Install it again. ({error})"}
    except PermissionError as error:
        return {"refusal": str(error)}
    except MemoryError:
        return {"too_large": True}
    except Exception as error:  # These libraries raise all kinds for a damaged file.
        return {
            "fault": (str(error).partition("; It might help")[0] or type(error).__name__)[:_LONGEST_FAULT].rstrip(".")
        }


if __name__ == "__main__":
    asked = json.load(sys.stdin)
    _limit_memory(asked["memory"])
    Path("answer.json").write_text(json.dumps(_answer(asked), separators=(",", ":")))
