"""The one HTTP client, with patience for a busy server and little for an absent one.

urllib3 retries a busy server's replies. A body that is cut off, and a host that has never answered,
have loops of our own.
"""

import re
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, Self, TypeVar
from urllib.parse import urljoin, urlsplit

import requests
import urllib3

from dronelib import __version__
from dronelib.storage import needing_room

USER_AGENT = f"dronelib/{__version__} (a research compendium that reruns published drought studies)"
TIMEOUT = (5, 120)
"""Seconds to connect, and to wait for more of a reply."""
BUSY = (408, 429, 500, 502, 503, 504)
RETRIES, BREAKS = 5, 3
"""How often we ask a busy server again, and how many broken transfers we bear without progress."""
FIRST_TRIES, FIRST_SECONDS = 3, 8
"""How often we try a host that has never answered, and after how long we begin no further try."""
RATE_LIMIT_PAUSE, LONGEST_PAUSE = 20, 120
"""Seconds: our wait after a 429 that names none, and the longest wait that we grant."""
LOST_POLL_PAUSES = (2, 5, 15, 30)
"""Seconds, after each lost reply in a row about a job."""
MAX_BYTES = 2 * 2**30
HEAD_BYTES = 2000
"""How much of a reply is looked at, to tell a web page from data."""

Answer = TypeVar("Answer")


class DownloadError(OSError):
    """A `passing` fault may be gone at a later try. A `general` one is the whole host's."""

    def __init__(
        self, text: str, *, passing: bool = False, general: bool = False, status: int = 0
    ) -> None:
        super().__init__(text)
        self.passing, self.general, self.status = passing, general, status


def _fault(text: str, cause: Exception) -> str:
    if isinstance(cause, requests.exceptions.ProxyError):
        return "the proxy cannot be reached; check https_proxy"
    return f"{text}: {type(cause).__name__}"


class BrokenError(DownloadError):
    """The connection broke, to a host that had answered."""


class UnreachableError(DownloadError):
    """No connection could be made, to a host that has never answered."""


def _asked_pause(response: Any) -> float:
    """The seconds of a reply's Retry-After; zero if it has none that can be read."""
    try:
        return urllib3.Retry().get_retry_after(response) or 0
    except urllib3.exceptions.InvalidHeader:
        return 0


class _Patience(urllib3.Retry):
    """Waits as long as the server asks. If that is too long, it gives up rather than ask early."""

    RETRY_AFTER_STATUS_CODES = frozenset({403, 413, 429, 503})  # GitHub limits its rate by 403

    def increment(self, *args: Any, **options: Any) -> Self:
        if (response := options.get("response")) and _asked_pause(response) > LONGEST_PAUSE:
            raise urllib3.exceptions.MaxRetryError(options["_pool"], "")
        return super().increment(*args, **options)

    def sleep(self, response: Any = None) -> None:
        usual = RATE_LIMIT_PAUSE if response.status == 429 else self.get_backoff_time()
        time.sleep(_asked_pause(response) or usual)


def refusal(response: requests.Response) -> DownloadError:
    """The error for a reply whose status is a failure."""
    status, headers = response.status_code, response.headers
    limited = "Retry-After" in headers or headers.get("X-RateLimit-Remaining") == "0"
    passing = status in BUSY or (status == 403 and limited)
    text = f"HTTP {status}, from a proxy" if status == 407 else f"HTTP {status}"
    if (asked := _asked_pause(response)) > LONGEST_PAUSE:
        text += f"; the server asks for a wait of {asked / 60:.0f} minutes"
    return DownloadError(text, passing=passing, general=passing and status < 500, status=status)


def refuse_page(head: bytes) -> None:
    """Raise if these first bytes are a web page's, whatever the reply's Content-Type says."""
    if re.search(rb"(?i)<!doctype html|<html[\s>]", head[:HEAD_BYTES]):
        title = re.search(rb"(?is)<title>(.*?)</title>", head)
        named = f" ({' '.join(title[1].decode('latin-1').split())[:80]!r})" if title else ""
        raise DownloadError(
            f"a web page{named} came in place of the data, as from maintenance, a proxy or a login"
        )


class Client(requests.Session):
    """A session that names the project, and leaves `pace` seconds between its requests.

    With a `detour`, every request goes to <detour>/<host>/<path> instead of its own address.
    """

    def __init__(self, *, pace: float = 0, detour: str = "") -> None:
        super().__init__()
        self.pace, self.detour = pace, detour
        self._last_request, self._answered = -float("inf"), set[str]()
        patience = _Patience(
            RETRIES,
            connect=0,
            read=False,
            other=0,
            allowed_methods=None,
            status_forcelist=BUSY,
            backoff_factor=0.5,
            raise_on_status=False,
        )
        for scheme in ("http://", "https://"):
            self.mount(scheme, requests.adapters.HTTPAdapter(max_retries=patience))

    def _routed(self, url: str) -> str:
        if not self.detour or urlsplit(url).netloc == urlsplit(self.detour).netloc:
            return url
        return f"{self.detour}/{url.partition('://')[2]}"

    def get_redirect_target(self, resp: requests.Response) -> str | None:
        """A redirect takes the detour too."""
        target = super().get_redirect_target(resp)
        return target and self._routed(urljoin(resp.url, target))

    def rebuild_auth(self, prepared_request: Any, response: Any) -> None:
        """ECMWF's key, like any other, does not follow a redirect to another host."""
        super().rebuild_auth(prepared_request, response)
        if self.should_strip_auth(response.request.url, prepared_request.url):
            prepared_request.headers.pop("PRIVATE-TOKEN", None)

    @contextmanager
    def _naming_faults(self, host: str) -> Iterator[None]:
        try:
            yield
        except ValueError as error:
            cause = f"the proxy or the address cannot be used: {type(error).__name__}"
            raise DownloadError(f"{cause}; check https_proxy", general=True) from error
        except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
            if host in self._answered or isinstance(error, requests.ReadTimeout):
                raise BrokenError(_fault("the connection broke", error), passing=True) from error
            raise UnreachableError(_fault("no connection", error), general=True) from error

    def _reach(self, method: str, url: str, **options: Any) -> requests.Response:
        """One dropped connection does not show that a host is down, or that there is no network."""
        began, tries = time.monotonic(), 1
        while True:
            try:
                with self._naming_faults(urlsplit(url).netloc):
                    return super().request(method, url, **options)
            except UnreachableError:
                if tries == FIRST_TRIES or time.monotonic() - began > FIRST_SECONDS:
                    raise
                time.sleep(tries)
                tries += 1

    def request(self, method: str, url: str, **options: Any) -> requests.Response:  # type: ignore[override]
        """As in requests. A fault of the connection is a DownloadError."""
        if (early := self._last_request + self.pace - time.monotonic()) > 0:
            time.sleep(early)
        headers = dict(options.pop("headers", None) or {})
        headers["User-Agent"] = f"{USER_AGENT} {headers.get('User-Agent', '')}".strip()
        options.setdefault("timeout", TIMEOUT)
        url = self._routed(url)
        try:
            response = self._reach(method, url, headers=headers, **options)
        finally:
            self._last_request = time.monotonic()
        self._answered.add(urlsplit(url).netloc)
        return response

    def json(self, method: str, url: str, **options: Any) -> dict[str, Any]:
        """A reply in JSON. If it is a refusal, the error quotes the server's reasons."""
        response = self.request(method, url, **options)
        try:
            content = response.json()
        except ValueError:
            content = None
        if not response.ok:
            error = refusal(response)
            if content:
                error.args = (f"{error}: {str(content)[:300]}",)
            raise error
        if not isinstance(content, dict):
            refuse_page(response.content)
            raise DownloadError("the reply is empty, or is not JSON")
        return content

    def _transfer(self, url: str, target: Path, resume: bool, tell: Callable[[int], None]) -> None:
        had = target.stat().st_size if resume and target.exists() else 0
        headers = {"Accept-Encoding": "identity"} if resume else {}
        if had:
            headers["Range"] = f"bytes={had}-"
        with self.get(url, headers=headers, stream=True) as response:
            if had and response.status_code == 416:  # there is nothing after what we have
                return
            start = re.match(r"bytes (\d+)-", response.headers.get("Content-Range", ""))
            if response.status_code == 200:
                had = 0
            elif response.status_code == 206 and start and int(start[1]) <= had:
                had = int(start[1])
            else:
                response.raw.drain_conn()  # so that the connection can be used again
                raise refusal(response)
            with self._naming_faults(urlsplit(response.url).netloc):
                blocks = iter(lambda: response.raw.read1(2**20, decode_content=not resume), b"")
                head = b""
                while len(head) < HEAD_BYTES and (block := next(blocks, b"")):
                    head += block
                refuse_page(head)
                if not head:
                    raise DownloadError("the reply is empty")
                with needing_room(target.parent), target.open("ab") as file:
                    file.truncate(had)
                    size = had + file.write(head)
                    for block in blocks:
                        if (size := size + file.write(block)) > MAX_BYTES:
                            raise DownloadError("it is far larger than any file that we ask for")
                        tell(size)

    def save(
        self,
        url: str,
        target: Path,
        *,
        resume: bool = False,
        tell: Callable[[int], None] = lambda _: None,
    ) -> None:
        """Write `url` to `target`, and `tell` how many bytes it has as it grows.

        With `resume`, what `target` holds is kept, and only the rest is asked for.
        """
        breaks = furthest = 0
        while True:
            try:
                return self._transfer(url, target, resume, tell)
            except BrokenError:
                size = target.stat().st_size if resume and target.exists() else 0
                breaks = 0 if size > furthest else breaks + 1
                furthest = max(size, furthest)
                if breaks == BREAKS:
                    raise
                time.sleep(breaks)


def _may_pass(error: OSError) -> bool:
    """Whether a fault says nothing of what was asked for, so that asking again may mend it."""
    if isinstance(error, DownloadError):
        return not error.general and (error.passing or not error.status)
    if isinstance(error, requests.HTTPError) and error.response is not None:
        return error.response.status_code >= 500
    return isinstance(error, requests.JSONDecodeError)


def patiently(ask: Callable[[], Answer]) -> Answer:
    """Look at a server's job. It may have queued for an hour, so a few lost replies are borne."""
    for pause in LOST_POLL_PAUSES:
        try:
            return ask()
        except OSError as error:
            if not _may_pass(error):
                raise
            time.sleep(pause)
    return ask()


@cache
def shared() -> Client:
    """The client of the pinned sources. It keeps its connections open."""
    return Client()
