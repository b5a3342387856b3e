"""The addresses at which other people can open this server. Finding them sends nothing."""

import os
import re
import socket
from ipaddress import IPv4Address, ip_address

import psutil

from ssmfas.errors import InputError

EVERY_ADDRESS = ("0.0.0.0", "::")
_PUBLIC_URL = re.compile(r"https?://([\w.-]+|\[[\da-f:]+\])(:\d{1,5})?(/[\w.~%/-]*)?", re.I | re.A)
# Containers, virtual machines and VPNs have addresses that a phone in the room seldom reaches.
_VIRTUAL = re.compile(
    r"^(docker|podman|br-|bridge|veth|virbr|lx[cd]br|cni|u?tun|tap|ppp|wg|zt)"
    r"|vmnet|vbox|virtual|tailscale|vpn",
    re.I,
)


def public_url() -> str | None:
    """The address that the host wants given out, with a final slash."""
    url = os.environ.get("SSMFAS_PUBLIC_URL", "").strip()
    if url and not _PUBLIC_URL.fullmatch(url):
        raise InputError(
            "SSMFAS_PUBLIC_URL must be the address of the app's first page, such as "
            f"https://example.org/ants, not {url!r}."
        )
    return f"{url.rstrip('/')}/" if url else None


def is_local(host: str) -> bool:
    """Whether a browser that asks for this host gets its own computer."""
    try:
        return ip_address(host).is_loopback or host in EVERY_ADDRESS
    except ValueError:
        return f".{host.lower()}".endswith(".localhost")


def network_hosts(listening_on: str) -> list[str]:
    """Where other computers reach a server that listens there, the likeliest first."""
    if listening_on not in EVERY_ADDRESS:
        return [] if is_local(listening_on) else [listening_on]
    try:
        states, adapters = psutil.net_if_stats(), psutil.net_if_addrs()
    except OSError:  # Some sandboxes hide the adapters.
        return []
    found = [
        (bool(_VIRTUAL.search(name)), IPv4Address(entry.address).is_link_local, entry.address)
        for name, entries in adapters.items()
        if name not in states or states[name].isup
        for entry in entries
        if entry.family == socket.AF_INET and not is_local(entry.address)
    ]
    return [host for *_, host in sorted(found, key=lambda ranked: ranked[:2])]


def base_path() -> str:
    """Empty, or the path that the app is served under, such as "/ants"."""
    import streamlit as st  # slow, and `ssmfas --help` imports this module

    return f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


def url_of(host: str, port: int, base: str = "", scheme: str = "http") -> str:
    """`base` is empty, or a path such as "/ants"."""
    return f"{scheme}://[{host}]:{port}{base}" if ":" in host else f"{scheme}://{host}:{port}{base}"
