"""Lists what an extension offers. The SDK has no public way to do that, so its version is reported too."""
import inspect

import imperal_sdk

from .values import to_json

JSON_TYPES = {"str": "string", "int": "integer", "float": "number", "bool": "boolean", "list": "array", "dict": "object"}


def find_functions(extension):
    """Returns the definition of everything that a user or a widget may call, by name."""
    tools = {name: tool for name, tool in extension.tools.items() if not name.startswith(("__", "skeleton_"))}
    functions = {**extension.exposed, **tools}
    for chat in getattr(extension, "_chat_extensions", {}).values():
        functions.update(chat.functions)
    return functions


def find_skeletons(extension):
    """Yields each section's name and tool. A tool with the right name is one, even without the decorator."""
    for name, tool in extension.tools.items():
        if name.startswith("skeleton_refresh_"):
            yield name.removeprefix("skeleton_refresh_"), tool


def describe_parameters(definition):
    model = getattr(definition, "_pydantic_model", None)
    if model:
        return model.model_json_schema()
    properties, required = {}, []
    for parameter in list(inspect.signature(definition.func).parameters.values())[1:]:
        if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            continue
        annotation = getattr(parameter.annotation, "__name__", str(parameter.annotation))
        properties[parameter.name] = {"type": JSON_TYPES.get(annotation.split("[")[0].split(" ")[0], "string")}
        if parameter.default is parameter.empty:
            required.append(parameter.name)
        elif parameter.default is not None:
            properties[parameter.name]["default"] = parameter.default
    for name, declared in getattr(definition, "params", {}).items():
        if isinstance(declared, dict):
            properties[name] = {**properties.get(name, {}), **declared}
            properties[name].pop("required", None)
    return {"type": "object", "properties": properties, "required": required}


def describe(extension):
    unserved = {
        "webhooks": extension.webhooks,
        "OAuth providers": extension.oauth_providers,
        "tray items": getattr(extension, "tray_items", None),
        "menu items": getattr(extension, "menu_items", None),
        "dashboard widgets": [name for name in extension.tools if name.startswith("__widget__")],
        "database migrations": extension.migrations_dir,
    }
    return to_json({
        "sdkVersion": imperal_sdk.__version__,
        "appId": extension.app_id,
        "version": str(extension.version),
        "title": extension.display_name or extension.app_id,
        "description": extension.description or "",
        "icon": extension.icon or "",
        "functions": [
            {
                "name": name,
                "description": inspect.cleandoc(getattr(definition, "description", definition.func.__doc__) or ""),
                "parameters": describe_parameters(definition),
                "actionType": getattr(definition, "action_type", ""),
                "event": getattr(definition, "event", "") or "",
                "isForPrograms": definition is extension.exposed.get(name),
            }
            for name, definition in find_functions(extension).items()
        ],
        "panels": [
            {
                "id": panel_id,
                "slot": panel["slot"],
                "title": panel["title"] or "",
                "icon": panel["icon"] or "",
                "refresh": str(panel["refresh"]),
                "isOverlay": bool(panel.get("center_overlay")),
                "width": panel.get("default_width"),
            }
            for panel_id, panel in extension.panels.items()
        ],
        "skeletons": [
            {
                "section": section,
                "description": tool.description,
                "ttl": getattr(tool, "_skeleton", {}).get("ttl", 300),
                "alerts": getattr(tool, "_skeleton", {}).get("alert_on_change", True)
                and f"skeleton_alert_{section}" in extension.tools,
            }
            for section, tool in find_skeletons(extension)
        ],
        "secrets": [
            {"name": name, "description": spec.description, "writeMode": spec.write_mode, "maxBytes": spec.max_bytes}
            for name, spec in extension.secrets.items()
        ],
        "schedules": [{"name": name, "cron": schedule.cron} for name, schedule in extension.schedules.items()],
        "emits": [emitted.event_type for emitted in extension.declared_emits],
        "subscriptions": [handler.event_type for handler in extension.event_handlers] + list(extension.signals),
        "hooks": list(extension.lifecycle),
        "hasHealthCheck": extension._health_check is not None,
        "unserved": [name for name, declared in unserved.items() if declared],
    })
