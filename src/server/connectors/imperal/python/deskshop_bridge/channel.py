"""One JSON object per line, on the standard input and output that the process started with."""
import itertools
import json
import os
import sys
import threading
from concurrent.futures import Future


class Channel:
    def __init__(self):
        self._input = os.fdopen(os.dup(0), "rb")
        self._output = os.fdopen(os.dup(1), "wb")
        # From here on, print() and child processes write to the log, and input() reads nothing.
        os.dup2(2, 1)
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        sys.stdout = sys.stderr
        self._lock = threading.Lock()
        self._ids = itertools.count()
        self._waiting = {}
        self.on_message = lambda message: None
        # A thread reads, so that a reply reaches a handler that blocks the event loop while it waits.
        threading.Thread(target=self._read, daemon=True).start()

    def send(self, message):
        line = json.dumps(message, allow_nan=False).encode() + b"\n"
        with self._lock:
            self._output.write(line)
            self._output.flush()

    def request(self, message):
        request_id = next(self._ids)
        future = self._waiting[request_id] = Future()
        future.set_running_or_notify_cancel()
        self.send({**message, "type": "request", "id": request_id})
        return future

    def _read(self):
        for line in self._input:
            message = json.loads(line)
            if message["type"] == "reply":
                self._waiting.pop(message["id"]).set_result(message)
            else:
                self.on_message(message)
        # The server has gone. A handler that hangs must not keep this process alive.
        os._exit(0)
