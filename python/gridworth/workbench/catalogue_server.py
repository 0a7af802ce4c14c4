"""Serving a few files from memory, to this machine alone."""

import mimetypes
from collections.abc import Mapping
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any

from gridworth.workbench.localhost import ADDRESS, HOST_NAMES

_NOTHING_FROM_OUTSIDE = "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:"


def serve_files(files: Mapping[str, bytes], port: int) -> None:
    """Runs until it is interrupted."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            name = self.path.partition("?")[0].removeprefix("/") or "index.html"
            if self.headers.get("Host", "").partition(":")[0].lower() not in HOST_NAMES:
                self.send_error(HTTPStatus.FORBIDDEN)
            elif name not in files:
                self.send_error(HTTPStatus.NOT_FOUND)
            else:
                self.send_response(HTTPStatus.OK)
                self.send_header("Content-Type", f"{mimetypes.guess_type(name)[0]}; charset=utf-8")
                self.send_header("Content-Length", str(len(files[name])))
                self.send_header("Content-Security-Policy", _NOTHING_FROM_OUTSIDE)
                self.end_headers()
                self.wfile.write(files[name])

        def handle(self) -> None:
            with suppress(ConnectionError):
                super().handle()

        def log_message(self, format: str, *args: Any) -> None:
            """Requests are not logged."""

    with ThreadingHTTPServer((ADDRESS, port), Handler) as server, suppress(KeyboardInterrupt):
        server.serve_forever()
