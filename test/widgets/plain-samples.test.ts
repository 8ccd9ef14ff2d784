// @vitest-environment happy-dom
import { readFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import '../../catalog-sources/widgets/data/widget.ts';
import '../../catalog-sources/widgets/status/widget.ts';
import '../../catalog-sources/widgets/todo/widget.ts';
import { createData, settle, start, startPlain } from './host.ts';

const SAMPLE = JSON.parse(readFileSync('test/store/samples/widgets-plain-1.json', 'utf8'));

it.each([
  ['the index of keys', 'todo', startPlain, 'Water the plants'],
  ['typed addresses', 'status', startPlain, 'photos.example.org'],
  ['a pushed value', 'data', start, '9'],
])('opens %s in format 1', async (_, slug, startWidget, text) => {
  vi.stubGlobal('fetch', async () => new Response(''));
  const widget = startWidget(slug, { ...createData(), values: new Map(Object.entries(SAMPLE[slug])) });
  await settle();
  expect(widget.getTexts('*')).toContain(text);
});
