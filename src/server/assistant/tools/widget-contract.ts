/** What the model is told about writing a widget. */
export const WIDGET_CONTRACT = `The files of a widget, for create_widget:
manifest.json: {"type": "widget", "slug": <the name>, "name": "Water", "version": "1.0.0", "description": "…", "icon": "dashicons-heart", "themed": true, "defaultWidth": 240, "defaultHeight": 180}. Optional: "network": [origins that it fetches], "refreshInterval": seconds, "settings": {"fields": {"goal": {"type": "integer", "label": "Goal", "default": 8}}}, "commands": [{"id": "add", "title": "Add a glass"}].
widget.js: plain JavaScript with no packages or JSX: export default (container, ctx) => { draw into container; return () => { stop timers }; };
ctx.storage.get(key) returns a JSON value or null, and ctx.storage.set(key, value) saves at once. Redraw in ctx.storage.onChange(listener). Also: ctx.settings.get(), ctx.settings.onChange(listener), await ctx.fetch(url) for origins in "network", ctx.onRefresh(listener), ctx.onCommand(id, handler), ctx.toast(text).
widget.css is loaded by itself. Use var(--ds-foreground), --ds-muted, --ds-muted-foreground, --ds-border, --ds-primary and --ds-primary-foreground.
It runs in a sandboxed frame that is the size of the card. Draw at once and fetch afterwards, write text with textContent, and use real buttons.`;
