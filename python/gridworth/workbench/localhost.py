"""What the app and the catalogue share as servers on this machine alone."""

import os
import socket
import sys
import threading
import time
import webbrowser

from gridworth.errors import InputError

ADDRESS = "127.0.0.1"
HOST_NAMES = ("localhost", ADDRESS)
"""A request for any other name comes from a foreign page that has pointed its own name at this machine."""


def _is_free(port: int) -> bool:
    try:
        socket.create_server((ADDRESS, port)).close()
    except OSError:
        return False
    return True


def choose_port(asked: int | None, usual: int) -> int:
    """The port that was asked for, or else the first free one from `usual` on."""
    for port in [asked] if asked else range(usual, usual + 100):
        if _is_free(port):
            return port
    raise InputError(f"Port {asked or usual} is in use or not allowed. Choose another with --port.")


def announce_when_ready(what: str, port: int, open_browser: bool) -> None:
    """Once the port answers, print its address and, for someone at a desktop, open it."""
    has_screen = sys.platform != "linux" or bool({"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys())

    def announce() -> None:
        while True:
            with socket.socket() as probe:
                if probe.connect_ex((ADDRESS, port)) == 0:
                    break
            time.sleep(0.1)
        address = f"http://localhost:{port}"
        print(f"Serving {what} at {address} (Ctrl+C stops it)", flush=True)
        if open_browser and has_screen and sys.stdout.isatty():
            webbrowser.open(address)

    threading.Thread(target=announce, daemon=True).start()
