"""A run is one call of a handler, and every task that it starts. It can reach its user's data until all have ended."""
import asyncio
import json
import traceback
import uuid

from .context import create_context
from .handlers import call_handler
from .transport import HostError, current_run
from .values import to_json

MAX_RESULT_BYTES = 7 * 1024 * 1024


class Run:
    def __init__(self, run_id):
        self.id = run_id
        self.tasks = set()


async def get_outcome(work):
    try:
        value = to_json(await work)
        if len(json.dumps(value)) > MAX_RESULT_BYTES:
            raise HostError("too_large", "The extension's answer is larger than 7 MiB.")
        return {"value": value}
    except HostError as error:
        return {"error": {"code": error.code, "message": str(error)}}
    except (Exception, SystemExit, asyncio.CancelledError) as error:
        # Unless the server has cancelled this run, the handler has only awaited something that was cancelled.
        if isinstance(error, asyncio.CancelledError) and asyncio.current_task().cancelling():
            raise
        traceback.print_exc()
        return {"error": {"code": "script_error", "message": f"{type(error).__name__}: {error}"[:2000]}}


class Runner:
    def __init__(self, channel, extension):
        self._channel = channel
        self._extension = extension
        self._runs = {}
        self._loop = asyncio.get_running_loop()
        self._loop.set_task_factory(self._create_task)

    def receive(self, message):
        """Is called on the channel's thread. A ping is answered on the event loop, to show that it still turns."""
        self._loop.call_soon_threadsafe(self._dispatch, message)

    def _dispatch(self, message):
        if message["type"] == "ping":
            self._channel.send({"type": "pong"})
        elif message["type"] == "cancel" and message["id"] in self._runs:
            for task in self._runs[message["id"]].tasks:
                task.cancel()
        elif message["type"] == "run":
            run = self._runs[message["id"]] = Run(message["id"])
            current_run.set(run)
            self._loop.create_task(self._run(message))

    def _create_task(self, loop, coroutine, **options):
        task = asyncio.Task(coroutine, loop=loop, **options)
        run = current_run.get()
        if run and run.id in self._runs:
            run.tasks.add(task)
            task.add_done_callback(lambda _: self._forget(run, task))
        return task

    def _forget(self, run, task):
        run.tasks.discard(task)
        if not run.tasks and self._runs.pop(run.id, None):
            self._channel.send({"type": "ended", "id": run.id})

    async def _run(self, message):
        outcome = await get_outcome(self._call(message))
        self._channel.send({"type": "result", "id": message["id"], "outcome": outcome})

    async def _call(self, message):
        kind = message["kind"]
        tool_type = "skeleton" if kind in ("skeleton", "alert") else "panel" if kind == "panel" else "tool"
        ctx = create_context(self._extension, message["id"], message["user"], tool_type)

        async def spawn(work, *, function="", **_options):
            async def finish():
                await ctx._post("finished", {"function": function, "outcome": await get_outcome(work)})

            asyncio.create_task(finish())
            return str(uuid.uuid4())

        ctx._background_task_spawn = spawn
        return await call_handler(self._extension, ctx, kind, message["name"], message["params"])
