// What the model is told about writing a widget, and the check of what it has written.
import type { Files } from '../../../bundle/bundle.ts';
import { DeskshopError } from '../../../common/errors.ts';
import { decodeUtf8 } from '../../../common/text.ts';
import { buildBundle, parseScript } from '../../extensions/bundle.ts';

export const WIDGET_CONTRACT = `The files of a widget, for create_widget:
manifest.json: {"type": "widget", "slug": <the name>, "name": "Water", "version": "1.0.0", "description": "…", "icon": "dashicons-heart", "themed": true, "defaultWidth": 240, "defaultHeight": 180}. Optional: "network": [origins that it fetches], "refreshInterval": seconds, "settings": {"fields": {"goal": {"type": "integer", "label": "Goal", "default": 8}}}, "commands": [{"id": "add", "title": "Add a glass"}].
widget.js: plain JavaScript with no packages or JSX: export default (container, ctx) => { draw into container; return () => { stop timers }; };
ctx.storage.get(key) returns a JSON value or null, and ctx.storage.set(key, value) saves at once. Redraw in ctx.storage.onChange(listener). Also: ctx.settings.get(), ctx.settings.onChange(listener), await ctx.fetch(url) for origins in "network", ctx.onRefresh(listener), ctx.onCommand(id, handler), ctx.toast(text).
widget.css is loaded by itself. Use var(--ds-foreground), --ds-muted, --ds-muted-foreground, --ds-border, --ds-primary and --ds-primary-foreground.
It runs in a sandboxed frame that is the size of the card. Draw at once and fetch afterwards, write text with textContent, and use real buttons.`;

const fail = (message: string): DeskshopError => new DeskshopError('invalid_entry', message);

/** Throws unless the files are a widget that can mount. It returns the validator's warnings. */
export async function checkWidget(name: string, input: Files): Promise<string[]> {
  const { manifest, files, warnings } = await buildBundle(input);
  if (manifest.type !== 'widget' || manifest.slug !== name)
    throw new DeskshopError(
      'invalid_manifest',
      `manifest.json must have the type "widget" and the slug "${name}".`,
    );
  for (const [path, bytes] of files) {
    if (!/\.m?js$/i.test(path)) continue;
    const source = decodeUtf8(bytes);
    const { body } = parseScript(source, path);
    for (const node of body) {
      const imported = 'source' in node && node.source?.value;
      if (typeof imported === 'string' && !files.has(resolveImport(imported, path)))
        throw fail(`${path} imports "${imported}", which is not one of the files. There are no packages.`);
    }
    const hasMount =
      body.some(({ type }) => type.startsWith('Export')) || source.includes('desktopModeWidgets');
    if (path === manifest.entry && !hasMount)
      throw fail(`${path} has no mount. Write: export default (container, ctx) => { … };`);
  }
  return warnings.map(({ message }) => message);
}

function resolveImport(specifier: string, from: string): string {
  return /^\.{0,2}\//.test(specifier) ? new URL(specifier, `file:///${from}`).pathname.slice(1) : '';
}
