"""The WebSocket between a lab and its session. As on the stage, the page asks for each frame."""

import contextlib
from functools import partial

from starlette.websockets import WebSocket, WebSocketDisconnect

from ssmfas.ui.live.socket import UNKNOWN_SESSION, next_request
from ssmfas.ui.live.workers import Turns


async def lab_socket(socket: WebSocket) -> None:
    # Only a lab's page connects, and it has loaded these: the server starts without them.
    from ssmfas.ui.lab.conversation import LabConversation, may_become_heavy
    from ssmfas.ui.lab.session import find_lab

    await socket.accept()
    with contextlib.suppress(WebSocketDisconnect, ConnectionError):
        request = await next_request(socket)
        lab = find_lab(str(request.get("token")))
        if lab is None:
            return await socket.close(UNKNOWN_SESSION)
        conversation, turns = LabConversation(lab), Turns()
        while True:
            heavy = lab.is_heavy or may_become_heavy(request)
            await socket.send_bytes(await turns.take(partial(conversation.reply, request), heavy))
            request = await next_request(socket)
