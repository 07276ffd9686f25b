"""Stands in for the web, underneath urllib, so that libraries' own download code runs."""

import io
import urllib.request
from contextlib import contextmanager
from email.message import Message
from urllib.error import URLError
from urllib.response import addinfourl


class Web(urllib.request.OpenerDirector):
    """`pages` maps the end of an address to its text. Anything else is offline."""

    def __init__(self):
        super().__init__()
        self.pages, self.asked = {}, []

    def open(self, request, data=None, timeout=None):
        url = getattr(request, "full_url", request)
        self.asked.append(url)
        for ending, text in self.pages.items():
            if url.endswith(ending):
                return addinfourl(io.BytesIO(text.encode()), Message(), url)
        raise URLError("offline")


@contextmanager
def mock_web():
    web = Web()
    urllib.request.install_opener(web)
    try:
        yield web
    finally:
        urllib.request.install_opener(None)
