"""Getting one file over HTTP, with patience for a busy server and none for an absent one."""

import time
from email.utils import parsedate_to_datetime
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit

import requests

TIMEOUT = (5, 60)
"""Seconds to connect, and to wait for more of a file."""
PAUSES = (0.5, 1, 2, 4, 8)
"""Seconds between tries, where the server names none."""
LONGEST_PAUSE = 120
MAX_BYTES = 2**30


class DownloadError(OSError):
    """A `passing` fault may be gone at a later try. A `general` one is the whole host's."""

    def __init__(self, text: str, *, passing: bool = False, general: bool = False) -> None:
        super().__init__(text)
        self.passing, self.general = passing, general


@cache
def _session() -> requests.Session:
    """One for the process, which keeps its connections open."""
    return requests.Session()


_answered: set[str] = set()


def _asked_pause(response: requests.Response) -> float:
    asked = response.headers.get("Retry-After", "").strip()
    try:
        return (
            int(asked)
            if asked.isdigit()
            else parsedate_to_datetime(asked).timestamp() - time.time()
        )
    except ValueError:
        return 0


def _once(url: str, target: Path) -> tuple[str, float] | None:
    """Write the file; or give the passing fault, and the seconds for which we are asked to wait."""
    host = urlsplit(url).netloc
    try:
        with _session().get(url, stream=True, timeout=TIMEOUT) as response:
            _answered.add(host)
            status, headers = response.status_code, response.headers
            if status != 200:
                response.raw.read(2**16)  # a connection is used again only once its answer is read
            limited = "Retry-After" in headers or headers.get("X-RateLimit-Remaining") == "0"
            if status in (408, 429) or status >= 500 or (status == 403 and limited):
                return f"HTTP {status}", _asked_pause(response)
            if status != 200:
                raise DownloadError(f"HTTP {status}" + ", from a proxy" * (status == 407))
            if headers.get("Content-Type", "").startswith("text/html"):
                page = response.raw.read(2000, decode_content=True)
                if b"<html" in page.lower():
                    raise DownloadError("a web page came in its place, as from a proxy or a login")
            else:
                page = b""
            with target.open("wb") as file:
                file.write(page)
                for block in response.iter_content(2**16):
                    if file.write(block) and file.tell() > MAX_BYTES:
                        raise DownloadError("it is far larger than the pinned file")
    except (requests.exceptions.ProxyError, ValueError) as error:
        cause = (
            f"the proxy or the address cannot be used: {type(error).__name__}; check https_proxy"
        )
        raise DownloadError(cause, general=True) from error
    except requests.RequestException as error:
        if host in _answered or isinstance(error, requests.ReadTimeout):
            return f"the connection broke: {type(error).__name__}", 0
        raise DownloadError(f"no connection: {type(error).__name__}", general=True) from error
    return None


def get(url: str, target: Path) -> None:
    """Write `url` to `target`, waiting as long as the server asks, within reason."""
    for pause in (*PAUSES, None):
        if not (fault := _once(url, target)):
            return
        cause, asked = fault
        if pause is None or asked > LONGEST_PAUSE or ("broke" in cause and pause == PAUSES[2]):
            cause += f"; the server asks for a wait of {asked / 60:.0f} minutes" * (
                asked > LONGEST_PAUSE
            )
            raise DownloadError(cause, passing=True, general=cause.startswith("HTTP 4"))
        time.sleep(max(pause, asked))
