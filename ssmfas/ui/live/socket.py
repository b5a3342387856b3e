"""The WebSocket between a live view and its session.

The browser asks for each frame, so a paused or hidden tab costs nothing. The session's token is the
only key, and reaches the browser through Streamlit's own connection.
"""

import asyncio
import contextlib
import json
import weakref
from functools import partial
from typing import Any

from starlette.websockets import WebSocket, WebSocketDisconnect

from ssmfas.ui.live import wire
from ssmfas.ui.live.handler import RequestHandler
from ssmfas.ui.live.protocol import Reply
from ssmfas.ui.live.scheduler import LIGHT, FairScheduler
from ssmfas.ui.live.session import Session
from ssmfas.ui.starting import first_page_shown, getting_ready

UNKNOWN_SESSION = 4404
RELEASE_AFTER_SECONDS = 60  # long enough to look at another page and come back

# Streamlit's session state holds the only lasting reference, so a session ends with its visitor.
_sessions = weakref.WeakValueDictionary[str, Session[Any]]()
_handlers: dict[type, type[RequestHandler[Any]]] = {}


def offer(session: Session[Any], handler: type[RequestHandler[Any]]) -> None:
    """Lets a browser that knows the session's token connect to it."""
    _handlers[type(session)] = handler
    _sessions[session.token] = session


def find_session(token: str) -> Session[Any] | None:
    return _sessions.get(token)


async def live_socket(socket: WebSocket) -> None:
    await socket.accept()
    with contextlib.suppress(WebSocketDisconnect, ConnectionError):
        hello = await _next_request(socket)
        session = find_session(str(hello.get("token")))
        if session is None:
            await socket.close(UNKNOWN_SESSION)
        else:
            await _serve(socket, session, hello)


async def _serve(socket: WebSocket, session: Session[Any], message: dict[str, Any]) -> None:
    loop = asyncio.get_running_loop()
    handler, scheduler = _handlers[type(session)](session), FairScheduler()
    changed = asyncio.Event()

    def on_change() -> None:
        if not handler.is_answering_here():
            loop.call_soon_threadsafe(changed.set)

    async def announce_changes() -> None:
        if not getting_ready().done():
            await asyncio.wait([asyncio.wrap_future(getting_ready())])
            changed.set()
        with contextlib.suppress(WebSocketDisconnect, ConnectionError, RuntimeError):
            while await changed.wait():
                changed.clear()
                await socket.send_bytes(wire.encode(Reply(changed=True)))

    session.listeners.add(on_change)
    announcer = asyncio.create_task(announce_changes())
    try:
        while True:
            job = partial(handler.reply, message)
            await socket.send_bytes(await scheduler.run(job, handler.is_heavy(message)))
            first_page_shown.set()
            message = await _next_request(socket)
    finally:
        announcer.cancel()
        session.listeners.discard(on_change)
        loop.call_later(RELEASE_AFTER_SECONDS, _release_if_left, session.token)


async def _next_request(socket: WebSocket) -> dict[str, Any]:
    received = await socket.receive()
    if received["type"] == "websocket.disconnect":
        raise WebSocketDisconnect
    with contextlib.suppress(ValueError, RecursionError):
        if isinstance(message := json.loads(received.get("text") or ""), dict):
            return message
    return {}


def _release_if_left(token: str) -> None:
    session = find_session(token)
    if session and not session.listeners:
        LIGHT.submit(session.release)
