"""Finds the handler that a run names, and calls it with the arguments that it takes."""
import inspect

from imperal_sdk import ActionResult
from pydantic import ValidationError

from .describe import find_functions
from .transport import HostError


class Event(dict):
    """Handlers read an event both as the SDK's dataclass and as a dictionary."""

    def __getattr__(self, name):
        if name not in self:
            raise AttributeError(name)
        return self[name]


async def call_handler(extension, ctx, kind, name, params):
    if kind == "function":
        return await call_function(find_functions(extension).get(name), ctx, name, params)
    if kind == "event":
        return await call_subscriber(extension, ctx, name, Event(params))
    definitions = {
        "panel": extension.tools.get(f"__panel__{name}"),
        "skeleton": extension.tools.get(f"skeleton_refresh_{name}"),
        "alert": extension.tools.get(f"skeleton_alert_{name}"),
        "schedule": extension.schedules.get(name),
        "hook": extension.lifecycle.get(name),
        "health": extension._health_check,
    }
    if not definitions[kind]:
        raise HostError("not_found", f'The extension has no {kind} "{name}".')
    return await invoke(definitions[kind].func, ctx, params)


async def invoke(func, ctx, params):
    """Leaves out what the handler does not take, because a form or a table sends all that it has."""
    signature = inspect.signature(func)
    if not any(parameter.kind is parameter.VAR_KEYWORD for parameter in signature.parameters.values()):
        params = {name: value for name, value in params.items() if name in signature.parameters}
    try:
        signature.bind(ctx, **params)
    except TypeError as error:
        raise HostError("invalid_arguments", f"The parameters do not fit: {error}.") from None
    result = func(ctx, **params)
    return await result if inspect.isawaitable(result) else result


async def call_function(definition, ctx, name, params):
    if not definition:
        raise HostError("not_found", f'The extension has no function "{name}".')
    if getattr(definition, "_pydantic_model", None):
        params = {definition._pydantic_param: parse_params(definition._pydantic_model, params)}
    work = invoke(definition.func, ctx, params)
    if not getattr(definition, "background", False):
        return await work
    task_id = await ctx._background_task_spawn(work, function=name)
    result = ActionResult.success({"task_id": task_id}, "Started. You will be notified when it is done.")
    return {**result.to_dict(), "is_pending": True}


def parse_params(model, params):
    try:
        return model.model_validate(params)
    except ValidationError as error:
        problems = error.errors()
    # A field that the user left empty arrives as "", which is no number or date. Its default applies instead.
    blank = {problem["loc"][0] for problem in problems if problem["loc"] and params.get(problem["loc"][0]) == ""}
    if blank:
        return parse_params(model, {name: value for name, value in params.items() if name not in blank})
    lines = [f"{'.'.join(map(str, problem['loc'])) or 'Parameters'}: {problem['msg']}." for problem in problems]
    raise HostError("invalid_arguments", " ".join(lines))


async def call_subscriber(extension, ctx, name, event):
    handlers = [(handler.func, event) for handler in extension.event_handlers if handler.event_type == name]
    if name in extension.signals:
        handlers.append((extension.signals[name].func, event.data))
    for func, argument in handlers:
        names = [
            parameter.name
            for parameter in inspect.signature(func).parameters.values()
            if parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY)
        ]
        await invoke(func, ctx, {names[1]: argument} if len(names) > 1 else event)
