"""The real binary, and drawings for it."""

import json
import os
import subprocess
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PREFORM = os.environ.get("PREFORM", ROOT / "target/debug/preform")
BRACKET = (ROOT / "fixtures/bracket.dxf").read_bytes()


@contextmanager
def serve(*flags):
    """Runs a server on a free port, and gives its address."""
    command = [PREFORM, "serve", "--listen", "127.0.0.1:0", "--json", *flags]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server:
        try:
            yield json.loads(server.stdout.readline())["url"]
        finally:
            server.kill()


def drawing(*shapes):
    groups = "".join(f'<g id="{layer}"><path d="{path}" fill="none" stroke="black"/></g>' for layer, path in shapes)
    return f'<svg xmlns="http://www.w3.org/2000/svg" width="900mm" height="900mm" viewBox="0 0 900 900">{groups}</svg>'.encode()
