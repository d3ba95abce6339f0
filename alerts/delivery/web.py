"""One HTTP request: to a checked address, within a deadline, following no redirect."""

import ipaddress
import socket
import ssl
import threading
from collections.abc import Mapping
from contextlib import suppress
from http.client import HTTPConnection, HTTPException
from urllib.parse import SplitResult, urlsplit

DEADLINE_SECONDS = 10.0
_PORTS = {"http": 80, "https": 443}
# A gateway turns these into the IPv4 address in their last four bytes.
_NAT64 = ipaddress.ip_network("64:ff9b::/96")
PRIVATE_HINT = "is a private or loopback address. FLEETCADENCE_PRIVATE_WEBHOOKS=true allows those."


def parse(url: str) -> SplitResult:
    """Raises ValueError, in a sentence, for what is not a plain web address."""
    with suppress(ValueError):
        parts = urlsplit(url)
        is_plain = url.isascii() and url.isprintable() and " " not in url
        is_web = parts.scheme in _PORTS and parts.hostname and parts.port != 0
        if is_plain and is_web and parts.username is None:
            return parts
    raise ValueError("Must be an address like https://chat.example.com/hook, with no password.")


def is_public(address: str) -> bool:
    ip = ipaddress.ip_address(address)
    if isinstance(ip, ipaddress.IPv6Address):
        inner = ipaddress.IPv4Address(ip.packed[-4:]) if ip in _NAT64 else None
        ip = ip.ipv4_mapped or ip.sixtofour or inner or ip
    return ip.is_global and not (ip.is_multicast or ip.is_reserved)


def request(
    method: str,
    url: str,
    body: str | None = None,
    headers: Mapping[str, str] | None = None,
    *,
    allow_private: bool,
) -> None:
    """Raises OSError unless the answer is 2xx."""
    parts = parse(url)
    host, port = parts.hostname or "", parts.port or _PORTS[parts.scheme]
    target = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
    sent = {"Host": parts.netloc, "User-Agent": "Fleetcadence", **(headers or {})}
    client, late = HTTPConnection(host, port), threading.Event()
    with _connect(host, port, allow_private) as line, line.dup() as handle:

        def hang_up() -> None:
            late.set()
            with suppress(OSError):
                handle.shutdown(socket.SHUT_RDWR)

        # A socket's own timeout starts afresh with each byte that trickles in.
        timer = threading.Timer(DEADLINE_SECONDS, hang_up)
        timer.daemon = True
        timer.start()
        try:
            client.sock = line
            if parts.scheme == "https":
                client.sock = ssl.create_default_context().wrap_socket(line, server_hostname=host)
            client.request(method, target, body and body.encode(), sent)
            with client.getresponse() as response:
                status = response.status
            if late.is_set():
                raise TimeoutError
        except (OSError, HTTPException) as error:
            timed_out = late.is_set() or isinstance(error, TimeoutError)
            why = f"No answer within {DEADLINE_SECONDS:g} seconds." if timed_out else repr(error)
            raise OSError(why) from None
        finally:
            timer.cancel()
            client.close()
    if not 200 <= status < 300:
        hint = " Redirects are not followed." if 300 <= status < 400 else ""
        raise OSError(f"The receiver answered {status}.{hint}")


def _connect(host: str, port: int, allow_private: bool) -> socket.socket:
    """To the very addresses that were checked, since a second look-up could give others."""
    found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    addresses = [str(place[0]) for *_, place in found]
    if not allow_private and not all(map(is_public, addresses)):
        raise OSError(f"{host} {PRIVATE_HINT}")
    for address in addresses[:-1][:2]:
        with suppress(OSError):
            return socket.create_connection((address, port), DEADLINE_SECONDS)
    return socket.create_connection((addresses[-1], port), DEADLINE_SECONDS)
