"""Start and stop the web server, on a free loopback port and with a new secret token."""

import secrets
import socket
from contextlib import suppress

import uvicorn

from hrcjax.workbench.guard import HOST, Guard
from hrcjax.workbench.routes import application
from hrcjax.workbench.workbench import Workbench

_SECONDS_TO_END = 2


class Server:
    """The socket listens as soon as this is created, so a browser may open `address` before `run` is called."""

    def __init__(self, workbench: Workbench) -> None:
        self._workbench, self._socket = workbench, socket.create_server((HOST, 0))
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        port, token = self._socket.getsockname()[1], secrets.token_urlsafe(24)
        self.address = f"http://{HOST}:{port}/{token}/"
        config = uvicorn.Config(
            Guard(application(workbench, token), port, token),
            log_config=None,  # uvicorn's default would close every log handler of the process
            log_level="error",
            access_log=False,
            lifespan="off",
            ws="none",
            proxy_headers=False,
            timeout_graceful_shutdown=_SECONDS_TO_END,
        )
        self._server = uvicorn.Server(config)

    def run(self) -> None:
        """Serve until Ctrl-C or `stop`."""
        try:
            with suppress(KeyboardInterrupt):
                self._server.run([self._socket])
        finally:
            with self._workbench.lock:
                self._workbench.close()

    def stop(self) -> None:
        self._server.should_exit = True
