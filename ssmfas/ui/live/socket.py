"""The WebSocket between a stage and its session.

The stage asks for each frame, so a paused or hidden tab costs nothing. The session's token is the
only key, and reaches the browser through Streamlit's own connection.
"""

import asyncio
import contextlib
import json
import weakref
from functools import partial

from starlette.websockets import WebSocket, WebSocketDisconnect

from ssmfas.ui.live import wire
from ssmfas.ui.live.conversation import Conversation, Message
from ssmfas.ui.live.session import LiveSession, find_session
from ssmfas.ui.live.workers import LIGHT, Turns
from ssmfas.ui.starting import first_page_shown, getting_ready

UNKNOWN_SESSION = 4404
RELEASE_AFTER_SECONDS = 60  # long enough to look at another page and come back


async def stage_socket(socket: WebSocket) -> None:
    await socket.accept()
    with contextlib.suppress(WebSocketDisconnect, ConnectionError):
        hello = await next_request(socket)
        session = find_session(str(hello.get("token")))
        if session is None:
            await socket.close(UNKNOWN_SESSION)
        else:
            await _serve(socket, session, hello)


async def _serve(socket: WebSocket, session: LiveSession, request: Message) -> None:
    loop = asyncio.get_running_loop()
    conversation, turns = Conversation(session), Turns()
    changed = asyncio.Event()

    def on_change(*_: object) -> None:
        if not conversation.is_answering_here():
            loop.call_soon_threadsafe(changed.set)

    async def announce_changes() -> None:
        if not getting_ready().done():
            await asyncio.wait([asyncio.wrap_future(getting_ready())])
            changed.set()
        with contextlib.suppress(WebSocketDisconnect, ConnectionError, RuntimeError):
            while await changed.wait():
                changed.clear()
                await socket.send_bytes(wire.encode({"changed": True}))

    session.listeners.add(on_change)
    announcer = asyncio.create_task(announce_changes())
    try:
        while True:
            job = partial(conversation.reply, request)
            await socket.send_bytes(await turns.take(job, session.player.is_heavy(session.scene)))
            first_page_shown.set()
            request = await next_request(socket)
    finally:
        announcer.cancel()
        session.listeners.discard(on_change)
        loop.call_later(RELEASE_AFTER_SECONDS, _release_if_left, weakref.ref(session))


async def next_request(socket: WebSocket) -> Message:
    message = await socket.receive()
    if message["type"] == "websocket.disconnect":
        raise WebSocketDisconnect
    with contextlib.suppress(ValueError, RecursionError):
        if isinstance(request := json.loads(message.get("text") or ""), dict):
            return request
    return {}


def _release_if_left(reference: "weakref.ref[LiveSession]") -> None:
    session = reference()
    if session and not session.listeners:
        LIGHT.submit(session.player.release)
