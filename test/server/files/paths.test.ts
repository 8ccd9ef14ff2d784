import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tryOrUndefined } from '../../../src/common/errors.ts';
import { resolveHomePath, resolveInside } from '../../../src/server/files/paths.ts';

test.each([
  ['agents/opus/system.md', 'agents/opus/system.md'],
  ['./a//b/../c', 'a/c'],
  ['~', ''],
  ['~/a', 'a'],
  ['~/.daemion/a', 'a'],
  ['/Users/me/.daemion/a', 'a'],
  ['C:\\Users\\me\\.daemion\\a\\b', 'a/b'],
  ['/Users/me/.daemion/../.ssh/key', undefined],
  ['/Users/me/not.daemion/a', undefined],
  ['/etc/passwd', undefined],
  ['a/../../b', undefined],
  ['C:\\Windows', undefined],
])('%s is %s among the account’s files', (path, expected) => {
  expect(resolveHomePath(path)).toBe(expected);
});

test('no path leaves its folder, and resolving one again changes nothing', () => {
  const pieces = fc.constantFrom('a', 'b.md', '.', '..', '/', '\\', '~', '.daemion', 'C:', ' ', '\0');
  const isPlain = (path) => path.split('/').every((segment) => !/^\.{0,2}$|[\\\0]/.test(segment));
  fc.assert(
    fc.property(fc.string({ unit: pieces, maxLength: 12 }), (path) => {
      const inside = tryOrUndefined(() => resolveInside('jobs/one', path));
      if (inside)
        expect([inside.startsWith('jobs/one/'), isPlain(inside), resolveHomePath(inside)]).toEqual([
          true,
          true,
          inside,
        ]);
      const home = tryOrUndefined(() => resolveHomePath(path));
      if (home) expect(isPlain(home)).toBe(true);
    }),
    { seed: 1, numRuns: 2000 },
  );
});
