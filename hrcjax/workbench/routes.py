"""The HTTP routes. The response to each change holds the updated screen, so the page needs no second request."""

import json
import mimetypes
import re
from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import quote

from pydantic import ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response, StreamingResponse
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from hrcjax.errors import InputError
from hrcjax.formats.source import check_size
from hrcjax.report.page import drawing_style, patterns
from hrcjax.text import printable
from hrcjax.workbench.actions import ACTIONS, ALWAYS_CURRENT
from hrcjax.workbench.downloads import download
from hrcjax.workbench.editing import task_index
from hrcjax.workbench.screens.display import Display
from hrcjax.workbench.screens.frame import frame
from hrcjax.workbench.screens.progress import progress
from hrcjax.workbench.targets import targets
from hrcjax.workbench.workbench import Workbench

_STATIC = Path(__file__).parent / "static"


def application(workbench: Workbench, token: str) -> Starlette:
    mimetypes.add_type("text/javascript", ".js")  # Windows may give another type, which browsers refuse for modules
    routes = [
        Route("/drawing.css", lambda request: Response(drawing_style(), media_type="text/css")),
        Route("/api/patterns", _patterns),
        Route("/api/screen", _screen),
        Route("/api/progress", _progress),
        Route("/api/targets", _targets),
        Route("/api/download/{ending}", _download),
        Route("/api/upload", _upload, methods=["POST"]),
        Route("/api/do/{action}", _act, methods=["POST"]),
        Mount("/", StaticFiles(directory=_STATIC, html=True)),
    ]
    refusals: dict[Any, Any] = {
        InputError: _refused,
        OSError: _refused,  # such as a full disk
        ValidationError: _refused,
        ClientDisconnect: _refused,
        Exception: _failed,
    }
    app = Starlette(routes=[Mount(f"/{token}", routes=routes)], exception_handlers=refusals)
    app.state.workbench = workbench
    return app


def _screen_after(request: Request, change: Callable[[Workbench], None] | None = None) -> Response:
    workbench: Workbench = request.app.state.workbench
    display = Display.model_validate(dict(request.query_params))
    with workbench.lock:
        if change:
            change(workbench)
        return JSONResponse(frame(workbench, display))


def _patterns(request: Request) -> Response:
    return Response(f"<svg><defs>{patterns()}</defs></svg>", media_type="text/plain")


def _screen(request: Request) -> Response:
    return _screen_after(request)


def _progress(request: Request) -> Response:
    workbench: Workbench = request.app.state.workbench
    job = workbench.open.job if workbench.open else None
    return JSONResponse(job and progress(job, Display.model_validate(dict(request.query_params))))


def _targets(request: Request) -> Response:
    workbench: Workbench = request.app.state.workbench
    with workbench.lock:
        problem, line = workbench.current_file.problem, workbench.current_file.line
    task = problem.tasks[task_index(problem, request.query_params.get("task", ""))]
    rows = (json.dumps(target._asdict()) + "\n" for target in targets(problem, line, task.id))
    return StreamingResponse(rows, media_type="application/x-ndjson")


def _download(request: Request) -> Response:
    workbench: Workbench = request.app.state.workbench
    with workbench.lock:
        open_file = workbench.current_file
        name, data = download(open_file, request.path_params["ending"])
    disposition = f"attachment; filename*=UTF-8''{quote(name)}"
    return Response(data, media_type="application/octet-stream", headers={"Content-Disposition": disposition})


async def _upload(request: Request) -> Response:
    name = printable(re.split(r"[/\\]", request.query_params.get("name", ""))[-1])[:200] or "table"
    data = await _body(request)
    if "links" in request.query_params:
        return await run_in_threadpool(
            _screen_after, request, lambda workbench: workbench.current_file.link(name, data)
        )
    return await run_in_threadpool(_screen_after, request, lambda workbench: workbench.bring(name, data))


async def _act(request: Request) -> Response:
    name = request.path_params["action"]
    try:
        action, arguments = ACTIONS[name], dict(json.loads(await _body(request)))
    except (KeyError, TypeError, ValueError, RecursionError):
        raise InputError("The request is not understood.") from None

    def change(workbench: Workbench) -> None:
        if name not in ALWAYS_CURRENT and request.query_params.get("revision") != workbench.revision:
            raise InputError("The work has changed since this page showed it, so nothing was done. Try again.")
        action(workbench, **arguments)

    return await run_in_threadpool(_screen_after, request, change)


async def _body(request: Request) -> bytes:
    check_size(int(request.headers.get("content-length", 0)), "The file")
    data = bytearray()
    async for chunk in request.stream():
        data += chunk
        check_size(len(data), "The file")
    return bytes(data)


def _refused(request: Request, error: Exception) -> Response:
    if isinstance(error, ValidationError):
        faults = (f"{str(each['loc'][-1]).replace('_', ' ')}: {each['msg']}." for each in error.errors())
        return JSONResponse({"error": printable(" ".join(faults))}, 400)
    return JSONResponse({"error": "\n".join(map(printable, str(error).split("\n")))}, 400)


def _failed(request: Request, error: Exception) -> Response:
    return JSONResponse({"error": printable(f"This is a fault of hrcjax: {type(error).__name__}: {error}")}, 500)
