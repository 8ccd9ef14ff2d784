"""Sends every httpx request to the server. The SDK's clients for the store, secrets and so on all use httpx."""
import asyncio
import base64
from contextvars import ContextVar

import httpx

GATEWAY_HOST = "gateway.invalid"
MAX_BODY_BYTES = 10 * 1024 * 1024

current_run = ContextVar("current_run", default=None)


class HostError(RuntimeError):
    """The server has refused something, in words that the user can read."""

    def __init__(self, code, message):
        super().__init__(message)
        self.code = code


def redirect_httpx(channel):
    def send(request):
        if len(request.content) > MAX_BODY_BYTES:
            raise HostError("too_large", "The extension tried to send more than 10 MiB at once.")
        run = current_run.get()
        return channel.request({
            "run": run and run.id,
            "method": request.method,
            "url": str(request.url),
            "headers": dict(request.headers),
            "body": base64.b64encode(request.content).decode(),
        })

    def get_timeout(request):
        # The SDK allows its gateway five seconds, which a busy database can exceed.
        if request.url.host == GATEWAY_HOST:
            return None
        return request.extensions.get("timeout", {}).get("read")

    async def handle_async_request(_transport, request):
        await request.aread()
        try:
            reply = await asyncio.wait_for(asyncio.wrap_future(send(request)), get_timeout(request))
        except TimeoutError:
            raise httpx.ReadTimeout(f"{request.url.host} did not answer in time.") from None
        return to_response(request, reply)

    def handle_request(_transport, request):
        request.read()
        try:
            reply = send(request).result(get_timeout(request))
        except TimeoutError:
            raise httpx.ReadTimeout(f"{request.url.host} did not answer in time.") from None
        return to_response(request, reply)

    httpx.AsyncHTTPTransport.handle_async_request = handle_async_request
    httpx.HTTPTransport.handle_request = handle_request


def to_response(request, reply):
    error = reply.get("error")
    if not error:
        headers = [(name, value.encode("latin-1", "replace")) for name, value in reply["headers"].items()]
        return httpx.Response(reply["status"], headers=headers, content=base64.b64decode(reply["body"]))
    if request.url.host == GATEWAY_HOST:
        raise HostError(error["code"], error["message"])
    raise (httpx.ReadTimeout if error["code"] == "timeout" else httpx.ConnectError)(error["message"])
