"""Builds a handler's `ctx` from the SDK's own classes."""
from datetime import datetime, timezone

from imperal_sdk._shared_http import shared_http
from imperal_sdk.config.client import ConfigClient
from imperal_sdk.context import Context, TimeContext
from imperal_sdk.http.client import HTTPClient
from imperal_sdk.notify.client import NotifyClient
from imperal_sdk.secrets.client import SecretClient
from imperal_sdk.skeleton.client import SkeletonClient
from imperal_sdk.storage.client import StorageClient
from imperal_sdk.store.client import StoreClient
from imperal_sdk.types.identity import TenantContext, UserContext

from .transport import GATEWAY_HOST, HostError
from .values import to_json

TENANT = "default"
# The SDK insists on a token. The server ignores it, because it knows whose call is in progress.
TOKEN = "unused"


def refuse(feature):
    raise HostError("not_available", f"This extension uses {feature}, which Deskshop does not provide.")


def assert_same_user(own_id, user_id):
    if user_id != own_id:
        raise HostError("forbidden", "An extension can reach only the data of the user whom it runs for.")


class Unavailable:
    """Stands for a client whose SDK class would make up an answer when its request fails."""

    def __init__(self, name):
        self._name = name

    def __getattr__(self, method):
        if method.startswith("_"):
            raise AttributeError(method)

        async def call(*_args, **_kwargs):
            refuse(f"ctx.{self._name}.{method}")

        return call


class UserStore(StoreClient):
    """On Imperal a schedule runs once and visits every user. Here it runs for each user, and finds only them."""

    def for_user(self, user_id):
        assert_same_user(self._user_id, user_id)
        return self

    async def list_users(self, collection, *, page_size=500):
        if await self.count(collection):
            yield self._user_id

    async def query_all(self, collection, *, limit=500):
        documents = (await self.query(collection, limit=limit)).data
        for document in documents:
            document.user_id = self._user_id
        return documents


class Extensions:
    def __init__(self, ctx):
        self._ctx = ctx

    async def call(self, app_id, method, **_params):
        refuse(f"a call to another extension ({app_id}.{method})")

    async def emit(self, event_type, data=None):
        await self._ctx._post("events", {"name": event_type, "data": data})


class SingleUserContext(Context):
    def as_user(self, user_id):
        assert_same_user(self.user.imperal_id, user_id)
        return self

    def webhook_url(self, path):
        refuse("a webhook")

    async def oauth_authorize_url(self, provider, **_options):
        refuse("Imperal's OAuth sign-in")

    async def _progress_callback(self, percent, message=""):
        await self._post("progress", {"percent": percent, "message": str(message)})

    async def _post(self, path, body):
        async with shared_http() as client:
            await client.post(f"{self._gateway_url}/v1/bridge/{path}", json=to_json(body))


def create_context(extension, run_id, user, tool_type):
    app_id, user_id = extension.app_id, user["id"]
    gateway = f"http://{GATEWAY_HOST}/{run_id}"
    now = datetime.now(timezone.utc)
    ctx = SingleUserContext(
        user=UserContext(
            imperal_id=user_id,
            email="",
            tenant_id=TENANT,
            role="user" if user["role"] == "member" else "admin",
            scopes=["*"],
            attributes={"name": user["name"]},
        ),
        tenant=TenantContext(tenant_id=TENANT, name="Deskshop"),
        store=UserStore(gateway, TOKEN, app_id, user_id),
        skeleton=SkeletonClient(gateway, TOKEN, app_id, user_id),
        notify=NotifyClient(gateway, TOKEN, user_id),
        storage=StorageClient(gateway, TOKEN, app_id),
        http=HTTPClient(),
        config=ConfigClient(to_json(extension.config_defaults)),
        ai=Unavailable("ai"),
        billing=Unavailable("billing"),
        time=TimeContext(
            now_utc=now.isoformat(),
            now_local=now.isoformat(),
            hour_local=now.hour,
            is_business_hours=now.weekday() < 5 and 9 <= now.hour < 17,
        ),
        _extension_id=app_id,
        _tool_type=tool_type,
        _extension=extension,
        _gateway_url=gateway,
        _service_token=TOKEN,
    )
    ctx.extensions = Extensions(ctx)
    ctx.secrets = SecretClient(
        ext_id=app_id, imperal_id=user_id, auth_gw_base=gateway, session_token=TOKEN, declared=extension.secrets
    )
    # The SDK's secrets panel reads these two.
    ctx.ext_id = app_id
    ctx._declared_secrets = extension.secrets
    return ctx
