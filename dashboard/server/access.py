"""Who may use the server.

On loopback the danger is another web page in the same browser, so foreign Host and Origin headers are refused. Once
other machines can connect, every request needs the token.
"""

import hmac
import ipaddress
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.http import dump_cookie
from werkzeug.utils import redirect
from werkzeug.wrappers import Request, Response

_HEADERS = [
    ("Content-Security-Policy", "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:"),
    ("Referrer-Policy", "same-origin"),
    ("X-Content-Type-Options", "nosniff"),
]


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower() == "localhost"


@dataclass(frozen=True)
class Access:
    """`prefix` starts and ends with a slash. `public_host` is the name that a reverse proxy answers to."""

    token: str | None = None
    prefix: str = "/"
    public_host: str | None = None


class Guard:
    def __init__(self, app: WSGIApplication, access: Access) -> None:
        self._app, self._access = app, access

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        request, prefix = Request(environ), self._access.prefix
        cookie_name = f"weaklink-{environ['SERVER_PORT']}"  # Cookies do not tell ports apart.
        in_link = self._is_token(request.args.get("token"))
        if refusal := self._refusal(request, in_link or self._is_token(request.cookies.get(cookie_name))):
            return Response(refusal, 403)(environ, start_response)
        if f"{request.path}/" == prefix:
            return redirect(f"{prefix}?{environ.get('QUERY_STRING', '')}")(environ, start_response)
        # Some proxies strip the prefix and some pass it on.
        if request.path.startswith(prefix):
            environ["PATH_INFO"] = environ["PATH_INFO"][len(prefix) - 1 :]
        extra = list(_HEADERS)
        if in_link and self._access.token:
            extra.append(
                ("Set-Cookie", dump_cookie(cookie_name, self._access.token, path=prefix, httponly=True, samesite="Lax"))
            )

        def start(status: str, headers: list[tuple[str, str]], error: Any = None, /) -> Any:
            return start_response(status, headers + extra, error)

        return self._app(environ, start)

    def _is_token(self, offered: str | None) -> bool:
        token = self._access.token
        return bool(token and offered and hmac.compare_digest(offered.encode(), token.encode()))

    def _refusal(self, request: Request, has_token: bool) -> str | None:
        host = request.headers.get("Host", "").lower()
        if self._access.token and not has_token:
            return "This server needs the link that it printed when it started, with the token in it."
        name = host if host.endswith("]") or ":" not in host else host.rpartition(":")[0]
        if not self._access.token and not is_loopback(name):
            return "This server answers only as localhost. Behind a proxy, start it with --public-host."
        origin = request.headers.get("Origin")
        if origin is not None and origin.lower().partition("://")[2] not in (host, self._access.public_host):
            return "Requests from other sites are refused."
        return None
