import fc from 'fast-check';
import { expect, it } from 'vitest';
import { openPacked } from '../../src/bundle/packed-files.ts';
import { packFiles } from '../../src/store/pack-files.ts';

it('returns each file’s bytes, and the same text as a blob of them', async () => {
  const path = fc.constantFrom('a.js', 'b.css', 'c.html', 'd.png', 'e/f.mjs');
  const bytes = fc.oneof(fc.uint8Array(), fc.constant(new TextEncoder().encode('\ufeffcafé')));
  await fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(path, bytes)), async (pairs) => {
      const files = new Map(pairs);
      const opened = openPacked(await packFiles(files));
      expect([...opened.keys()]).toEqual([...files.keys()]);
      for (const [name, content] of files) {
        expect(new Uint8Array(await opened.get(name).blob().arrayBuffer())).toEqual(content);
        expect(await opened.get(name).text()).toBe(await new Blob([content]).text());
      }
    }),
    { seed: 1, numRuns: 50 },
  );
});

it('repeats no more than 128 KiB of code as text', async () => {
  const sizes = { 'a.js': 100_000, 'b.js': 100_000, 'c.css': 10, 'd.png': 10 };
  const files = new Map(Object.entries(sizes).map(([path, size]) => [path, new Uint8Array(size)]));
  const { index } = await packFiles(files);
  expect(index.map(([, , , text]) => text?.length)).toEqual([100_000, undefined, 10, undefined]);
});
