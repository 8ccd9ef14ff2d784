// @vitest-environment happy-dom
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { createData, settle, start, startPlain } from './host.ts';

const SLUGS = [
  'bookmarks',
  'calculator',
  'calendar',
  'chart',
  'countdown',
  'data',
  'feeds',
  'habit-tracker',
  'pomodoro',
  'status',
  'sticky-note',
  'todo',
  'unit-converter',
  'weather',
  'web-page',
  'world-clock',
];

it.each([
  'storage.ts',
  'matching.ts',
  'chime.ts',
  'series-id.ts',
  'fetch-source.ts',
  'poller.ts',
  'elements.ts',
  'address-settings.ts',
])('every copy of %s is the same', (name) => {
  const folders = [...SLUGS.map((slug) => `widgets/${slug}`), 'apps/notebook'];
  const paths = folders.map((folder) => `catalog-sources/${folder}/${name}`).filter(existsSync);
  expect(paths.length).toBeGreaterThan(1);
  expect(new Set(paths.map((path) => readFileSync(path, 'utf8'))).size).toBe(1);
});

it('every copy of the styles for elements.ts is the same', () => {
  const copies = SLUGS.map((slug) => `catalog-sources/widgets/${slug}`)
    .filter((folder) => existsSync(`${folder}/elements.ts`))
    .map((folder) => readFileSync(`${folder}/widget.css`, 'utf8'))
    .map((css) => css.match(/Start of the styles for elements\.ts.*End of the styles/s)[0]);
  expect(copies.length).toBeGreaterThan(1);
  expect(new Set(copies).size).toBe(1);
});

describe.each(SLUGS)('%s', async (slug) => {
  await import(`../../catalog-sources/widgets/${slug}/widget.ts`);
  const read = (name) => readFileSync(`catalog-sources/widgets/${slug}/${name}`, 'utf8');
  const manifest = JSON.parse(read('manifest.json'));

  it.each([
    ['the plain ctx', startPlain],
    ['the full ctx', start],
  ])('draws on %s, and cleans up on teardown', async (_, startWidget) => {
    const widget = startWidget(slug);
    await settle();
    expect(widget.findAll(`.deskshop-${slug} :is(button, input)`).length).toBeGreaterThan(0);
    widget.stop();
    expect([widget.container.innerHTML, widget.listeners.size, vi.getTimerCount()]).toEqual(['', 0, 0]);
  });

  it('runs no timer while it is hidden', async () => {
    start(slug).set('visible', false);
    await settle();
    expect(vi.getTimerCount()).toBe(0);
  });

  it('handles exactly the inputs, commands and calls that its manifest declares', () => {
    const declared = [
      ...(manifest.inputs ?? []).map(({ id }) => `input:${id}`),
      ...(manifest.commands ?? []).map(({ id }) => `command:${id}`),
      ...Object.keys(manifest.exposes ?? {}).map((name) => `call:${name}`),
    ];
    const handled = [...start(slug).listeners.keys()].filter((name) => /^(input|command|call):/.test(name));
    expect(handled.sort()).toEqual(declared.sort());
  });

  it('answers searches only if its manifest says so', () => {
    expect(start(slug).listeners.has('search')).toBe(manifest.searchable === true);
  });

  it('stores nothing until the user does something', async () => {
    const data = createData();
    const widget = start(slug, data);
    await settle();
    widget.stop();
    expect([...data.values]).toEqual([]);
  });

  it('nests every style under its own class', () => {
    let outline = read('widget.css').replace(/\/\*.*?\*\//gs, '');
    while (outline.includes('{')) outline = outline.replace(/\{[^{}]*\}/g, '');
    expect(outline.trim()).toBe(`.deskshop-${slug}`);
  });
});
