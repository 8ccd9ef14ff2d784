"""The extension that the tests run on the real SDK. ../stand-in.mjs acts as this one does."""
import asyncio
import os
import time
from pathlib import Path

import httpx
from imperal_sdk import ActionResult, ChatExtension, Extension, ui
from imperal_sdk.store.exceptions import StoreConflict
from imperal_sdk.types.health import HealthStatus
from pydantic import BaseModel

ext = Extension(
    "notes",
    version=Path("version").read_text() if Path("version").exists() else "1.0.0",
    display_name="Notes",
    description="Keeps short notes, and uses everything that the server offers.",
    icon="icon.svg",
    config_defaults={"page": {"size": 20}},
)
chat = ChatExtension(ext, tool_name="notes")
ext.secret("api_key", "The key of the service.", max_bytes=20)
ext.secret("session", "Set after signing in.", write_mode="extension")
gate = asyncio.Event()
contexts = []
print('{"type": "printed at import"}')


class Note(BaseModel):
    text: str
    rank: int = 0


ext.cache_model("note")(Note)


@chat.function("add_note", "Adds a note.", action_type="write", event="added")
async def add_note(ctx, params: Note) -> ActionResult:
    print('{"type": "printed in a handler"}')
    await ctx.log("adding a note")
    document = await ctx.store.create("notes", params.model_dump())
    return ActionResult.success({"id": document.id}, "Added.", refresh_panels=["list"])


@chat.function("delete_note", "Deletes a note.", action_type="destructive")
async def delete_note(ctx, id: str) -> ActionResult:
    if await ctx.store.delete("notes", id):
        return ActionResult.success({}, "Deleted.")
    return ActionResult.error("No such note.", code="NOTE_MISSING")


@chat.function("count_later", "Counts the notes in the background.", action_type="write", background=True)
async def count_later(ctx) -> ActionResult:
    await gate.wait()
    await ctx.progress(50, "Counting")
    return ActionResult.success({}, f"Counted {await ctx.store.count('notes')}.")


async def edit(ctx, id, data, etag=""):
    try:
        return (await ctx.store.update("notes", id, data, if_match=etag)).data
    except StoreConflict as conflict:
        return {"conflict": conflict.current_etag}


async def find(ctx, collection="notes", where=None, order=None, limit=100):
    page = await ctx.store.query(collection, where, order, limit)
    texts = [document.data["text"] for document in page.data]
    return {"texts": texts, "hasMore": page.has_more, "count": await ctx.store.count(collection, where)}


async def read(ctx, id):
    document = await ctx.store.get("notes", id)
    return document and document.etag


async def cached(ctx, text):
    async def fetch():
        return Note(text=text)

    return (await ctx.cache.get_or_fetch("key", Note, fetch, ttl_seconds=60)).text


async def secrets(ctx):
    await ctx.secrets.set("session", "from the extension")
    return [await ctx.secrets.get("api_key"), await ctx.secrets.is_set("api_key")]


async def files(ctx, text=None):
    if text:
        await ctx.storage.upload("a/b.txt", text.encode(), "text/plain")
    return [(await ctx.storage.download(file.path)).decode() for file in (await ctx.storage.list("a/")).data]


async def fetch(ctx, url):
    response = await ctx.http.post(url, json={"hello": "wörld"})
    return [response.status_code, response.json()]


async def claim(ctx, user_id):
    query = f"{ctx._gateway_url}/v1/internal/store/notes/count"
    return httpx.post(query, json={"user_id": user_id}, headers={"X-Acting-User": user_id}).json()["count"]


async def wait(ctx):
    contexts.append(ctx)
    await ctx.log("waiting")
    await gate.wait()
    return ctx.user.imperal_id


async def await_cancelled(ctx):
    future = asyncio.Future()
    future.cancel("not needed")
    await future


ACTIONS = {
    **{action.__name__: action for action in (edit, find, read, cached, secrets, files, fetch, claim, wait)},
    "release": lambda ctx: gate.set(),
    "spawn": lambda ctx: ctx.background_task(ctx.store.update("notes", "gone", {})),
    "borrow": lambda ctx: contexts[0].store.count("notes"),
    "notify": lambda ctx: ctx.notify("Hello"),
    "emit": lambda ctx, name: ctx.extensions.emit(name, {"id": "emitted"}),
    "config": lambda ctx: ctx.config.get("page.size"),
    "ai": lambda ctx: ctx.ai.complete("Hello"),
    "pid": lambda ctx: os.getpid(),
    "raise": lambda ctx: 1 / 0,
    "cancelled": await_cancelled,
    "crash": lambda ctx: os._exit(3),
    "block": lambda ctx: print("blocking") or time.sleep(600),
}


@chat.function("act", "Does one of the things that the tests need.")
async def act(ctx, action: str, **params) -> ActionResult:
    result = ACTIONS[action](ctx, **params)
    return ActionResult.success(await result if asyncio.iscoroutine(result) else result, "")


@ext.panel("list", slot="left", title="Notes", icon="StickyNote", refresh="on_event:notes.added")
async def list_panel(ctx, **_params):
    items = [
        ui.ListItem(
            document.id,
            document.data["text"],
            on_click=ui.Call("__panel__detail", id=document.id),
            actions=[{"icon": "Trash2", "on_click": ui.Call("delete_note", id=document.id)}],
        )
        for document in (await ctx.store.query("notes")).data
    ]
    return ui.Stack([ui.Form([ui.Input(param_name="text", label="Text")], "add_note", "Add"), ui.List(items)])


@ext.panel("detail", title="Note", center_overlay=True)
async def detail_panel(ctx, id):
    return ui.Html((await ctx.store.get("notes", id)).data["text"])


@ext.skeleton("totals", alert=True, ttl=120)
async def totals(ctx):
    previous = await ctx.skeleton.get("totals")
    return {"response": {"notes": await ctx.store.count("notes"), "runs": previous["runs"] + 1 if previous else 1}}


@ext.tool("skeleton_alert_totals")
async def totals_changed(ctx, old, new):
    return {"response": f"Now {new['notes']} notes." if old["notes"] != new["notes"] else ""}


def record(ctx, text):
    return ctx.store.create("log", {"text": text})


@ext.schedule("nightly", "0 3 * * *")
async def nightly(ctx):
    async for user_id in ctx.store.list_users("notes"):
        await record(ctx.as_user(user_id), "nightly")


@ext.on_event("notes.added")
async def on_added(ctx, event):
    await record(ctx, f"{event.event_type} {event['data']['id']}")


@ext.signal("echo")
async def on_echo(ctx, payload):
    await record(ctx, "echo")
    await ctx.extensions.emit("echo", payload)


@ext.on_install
async def on_install(ctx):
    await record(ctx, "install")
    if Path("broken").exists():
        raise ValueError("broken")


@ext.on_uninstall
async def on_uninstall(ctx):
    await record(ctx, "uninstall")


@ext.on_upgrade("1.10.0")
async def to_1_10(ctx):
    await record(ctx, "1.10.0")


@ext.on_upgrade("1.2.0")
async def to_1_2(ctx):
    await record(ctx, "1.2.0")


@ext.health_check
async def health(ctx):
    is_well = await ctx.store.count("notes") == 0 and not Path("broken").exists()
    return HealthStatus.ok() if is_well else HealthStatus.unhealthy("It is broken.")
