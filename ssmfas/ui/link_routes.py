"""The routes that let others in: this server's addresses, QR codes and short links."""

from typing import Annotated

import msgspec
import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import (
    HTMLResponse,
    JSONResponse,
    PlainTextResponse,
    RedirectResponse,
    Response,
)
from starlette.routing import Route

from ssmfas.ui.network import EVERY_ADDRESS, is_local, network_hosts, public_url, url_of
from ssmfas.ui.short_links import ShortLinks

MAX_REQUEST_BYTES = 8_000  # the longest link that the app makes, with room to spare
_UNCACHED = {"Cache-Control": "no-store"}
_EXPIRED = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>This short link has expired</title>
<body style="font: 1.1rem/1.5 system-ui, sans-serif; max-width: 32rem; margin: auto; padding: 1rem">
<h1 style="line-height: 1.2">This short link has expired</h1>
<p>A short link lasts only while the server runs. If you typed it, check the letters.
Otherwise, ask for the QR code again, or for the full link.</p>
<p><a href="../">Open the SSMFAS explorer</a></p>
"""


class _Link(msgspec.Struct):
    """`root` is only drawn. The redirect is made of the other two, so it stays within the app."""

    root: Annotated[str, msgspec.Meta(pattern=r"\Ahttps?://[!-~]+/\Z", max_length=300)]
    page: Annotated[str, msgspec.Meta(pattern=r"\A[a-z_]{0,40}\Z")]
    query: Annotated[str, msgspec.Meta(pattern=r"\A[!-~]*\Z")]


def link_routes(base: str) -> list[Route]:
    """`base` is empty, or the path that the app is served under."""
    links = ShortLinks()
    public = public_url()

    def addresses(request: Request) -> Response:
        host, port = st.get_option("server.address") or "0.0.0.0", st.get_option("server.port")
        scheme = "https" if st.get_option("server.sslCertFile") else "http"
        # Whoever came by another address has a working one, and need not learn of the rest.
        hosts = network_hosts(host) if is_local(request.url.hostname or "") else []
        network = [f"{url_of(each, port, base, scheme)}/" for each in hosts]
        is_open = host in EVERY_ADDRESS or not is_local(host)
        answer = {"public": public, "network": network, "isOpen": is_open}
        return JSONResponse(answer, headers=_UNCACHED)

    async def shorten(request: Request) -> Response:
        # Another site's page cannot send this type without a permission that we never give.
        if request.headers.get("content-type") != "application/json":
            return PlainTextResponse("The link must be sent as JSON.", 415)
        body = b""
        try:
            async for chunk in request.stream():
                if len(body := body + chunk) > MAX_REQUEST_BYTES:
                    return PlainTextResponse("The link is too long.", 413)
            link = msgspec.json.decode(body, type=_Link)
        except (msgspec.MsgspecError, UnicodeError, RecursionError, ClientDisconnect):
            return PlainTextResponse("The link is not to a page of this app.", 400)
        path = f"s/{links.shorten(f'{link.page}?{link.query}')}" if link.query else link.page
        url = link.root + path
        return JSONResponse({"url": url, "picture": await run_in_threadpool(_qr_code, url)})

    async def follow(request: Request) -> Response:
        target = links.expand(request.path_params["code"])
        if target is None:
            return HTMLResponse(_EXPIRED, 404, _UNCACHED)
        # Relative, so that it holds under any proxy's name and path.
        return RedirectResponse(f"../{target}", 302, _UNCACHED)

    return [
        Route(f"{base}/_ssmfas/addresses", addresses),
        Route(f"{base}/_ssmfas/short", shorten, methods=["POST"]),
        Route(f"{base}/s/{{code}}", follow),
    ]


def _qr_code(url: str) -> str:
    """Black on white in both themes, and with few, large squares: it is read from far away."""
    import segno

    return segno.make_qr(url, error="L").svg_data_uri(light="#fff", omitsize=True)
