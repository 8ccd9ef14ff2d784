// Extensions name Lucide icons. The server sends the few that a reply needs, so the page ships none of them.
import { isRecord } from '../../../common/json.ts';
import type { Icons } from '../../../protocol/imperal.ts';

let lucide: Promise<Map<string, string>> | undefined;

/** Makes `Trash2`, `Trash2Icon` and `trash-2` the same. */
const normalize = (name: string): string => name.replace(/(?<=.)Icon$|[-_ ]/g, '').toLowerCase();

async function loadLucide(): Promise<Map<string, string>> {
  const { icons, aliases = {} } = (await import('@iconify-json/lucide')).icons;
  const names = [...Object.keys(aliases), ...Object.keys(icons)];
  return new Map(names.map((name) => [normalize(name), icons[aliases[name]?.parent ?? name]?.body ?? '']));
}

/** Returns the SVG content of every icon that `tree` names. */
export async function findIcons(tree: unknown): Promise<Icons> {
  const names = new Set<unknown>();
  const pending = [tree];
  for (const value of pending) {
    if (typeof value !== 'object' || value === null) continue;
    for (const child of Object.values(value)) pending.push(child);
    if (!isRecord(value)) continue;
    names.add(value.icon).add(value.icon_left).add(value.icon_right);
    if (value.type === 'Icon') names.add(Object(value.props).name);
  }
  const wanted = [...names].filter(
    (name): name is string => typeof name === 'string' && /^[a-z]/i.test(name),
  );
  if (wanted.length === 0) return {};
  lucide ??= loadLucide();
  const bodies = await lucide;
  return Object.fromEntries(
    wanted.map((name) => [name, bodies.get(normalize(name)) ?? '']).filter(([, body]) => body),
  );
}
