"""Imports the SDK and the extension, and reports what is missing."""
import asyncio
import importlib
import logging
import os
import sys
import traceback

from .channel import Channel


def start(command, folder):
    channel = Channel()
    logging.basicConfig(level=logging.INFO, format="%(levelname)s %(message)s")
    # httpx would log each URL, which may hold a key.
    logging.getLogger("httpx").setLevel(logging.WARNING)

    def fail(kind, detail):
        channel.send({"type": "failed", "problem": {"kind": kind, "detail": detail}})
        os._exit(1)

    try:
        import imperal_sdk

        from . import describe, runs, transport, validate
    except Exception as error:
        is_missing = isinstance(error, ModuleNotFoundError) and error.name == "imperal_sdk"
        fail("missing_sdk" if is_missing else "broken_sdk", explain(error, folder))
    transport.redirect_httpx(channel)

    async def run():
        try:
            extension = load_extension(folder, imperal_sdk.Extension)
            description = describe.describe(extension)
            issues = validate.validate(extension, folder) if command == "validate" else []
        except (Exception, SystemExit) as error:
            traceback.print_exc()
            if isinstance(error, ModuleNotFoundError) and error.name:
                fail("missing_module", error.name)
            fail("import_failed", explain(error, folder))
        channel.on_message = runs.Runner(channel, extension).receive
        channel.send({"type": "ready", "extension": description, "issues": issues})
        await asyncio.Event().wait()

    asyncio.run(run())


def load_extension(folder, extension_class):
    os.chdir(folder)
    sys.path.insert(0, folder)
    names = vars(importlib.import_module("main"))
    for value in [names.get("ext"), *names.values()]:
        if isinstance(value, extension_class):
            return value
    raise LookupError("main.py has no Extension. Define or import one there as `ext`.")


def explain(error, folder):
    """Names the error, and the last line of the extension's own code that led to it."""
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.startswith(folder)]
    place = f" ({os.path.relpath(frames[-1].filename, folder)}, line {frames[-1].lineno})" if frames else ""
    return f"{type(error).__name__}: {error}{place}"
