import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findViolations } from '../../scripts/layers/violations.ts';

function writeSources(files) {
  const sourceDir = mkdtempSync(join(tmpdir(), 'deskshop-layers-'));
  onTestFinished(() => rmSync(sourceDir, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(sourceDir, path)), { recursive: true });
    writeFileSync(join(sourceDir, path), text);
  }
  return sourceDir;
}

const check = (files) => findViolations(writeSources(files));

/** Checks a source folder in which `importer` imports `target`. */
function checkImport(importer, target) {
  const toRoot = '../'.repeat(importer.split('/').length - 1) || './';
  return check({ [importer]: `import '${toRoot}${target}';`, [target]: '' });
}

/** Each kind of import, as the text of a file in `store/` that imports from `shop/`. */
const IMPORT_KINDS = [
  ['a static import', "import { b } from '../shop/b.ts';"],
  ['a type-only import', "import type { B } from '../shop/b.ts';"],
  ['an import in a type', "type B = typeof import('../shop/b.ts');"],
  ['a re-export', "export { b } from '../shop/b.ts';"],
  ['a re-export of everything', "export type * from '../shop/b.ts';"],
  ['a dynamic import', "const load = () => import('../shop/b.ts');"],
  // biome-ignore lint/suspicious/noTemplateCurlyInString: This string is source code.
  ['a computed import', 'const load = (name) => import(`../shop/${name}.ts`);'],
  ['a guest script', "import script from '../shop/b.ts?guest';"],
];

test.each([
  ['index.ts', 'app/a.ts'],
  ['shop/a.tsx', 'shop/browse/b.ts'],
  ['shop/a.tsx', 'store/layout.ts'],
  ['registry/a.ts', 'store/database.ts'],
  ['registry/a.ts', 'formats/list.ts'],
  ['registry/a.ts', 'formats/native/scene/b.ts'],
  ['formats/native/a.ts', 'formats/odd/b.ts'],
  ['cli/a.ts', 'catalog/b.ts'],
])('%s may import %s', async (importer, target) => {
  expect(await checkImport(importer, target)).toEqual([]);
});

test.each([
  ['common/a.ts', 'forms/b.ts', 'forms is above common'],
  ['hosts/site/a.ts', 'index.ts', 'index.ts is above hosts/site'],
  ['ui/a.ts', 'shop/b.css', 'shop is above ui'],
  ['shop/a.ts', 'desktop/b.ts', 'desktop is in the same row as shop'],
  ['hosts/site/a.ts', 'hosts/embed/b.ts', 'hosts/embed is in the same row as hosts/site'],
  ['cli/a.ts', 'store/b.ts', 'cli may import only from'],
  ['registry/a.ts', 'formats/odd/b.ts', 'formats/odd is private to formats'],
  ['cli/a.ts', 'formats/ghosty/deep/b.ts', 'formats/ghosty is private to formats'],
  ['shop/a.ts', 'store/database.ts', 'shop may not import store/database.ts'],
  ['shop/a.ts', 'store/store.ts', 'shop may not import store/store.ts'],
  ['desktop/a.ts', 'store/data.ts', 'desktop may not import store/data.ts'],
])('%s may not import %s', async (importer, target, reason) => {
  expect(await checkImport(importer, target)).toEqual([expect.stringContaining(reason)]);
});

test.each(IMPORT_KINDS)('%s may not point upwards', async (_, code) => {
  expect(await check({ 'store/a.ts': `\n${code}`, 'shop/b.ts': '' })).toEqual([
    expect.stringMatching(/^src\/store\/a\.ts:2 imports .* shop is above store\.$/),
  ]);
});

test.each(IMPORT_KINDS)('%s may not close a cycle', async (_, code) => {
  const files = { 'shop/a/a.ts': code.replace('../shop/', '../'), 'shop/b.ts': "import './a/a.ts';" };
  expect(await check(files)).toEqual(['Import cycle: shop/a/a.ts → shop/b.ts → shop/a/a.ts']);
});

test("a stylesheet's imports and the package's own name are checked too", async () => {
  expect(await check({ 'ui/a.css': '@import "../shop/b.css";', 'shop/b.css': '' })).toEqual([
    expect.stringContaining('shop is above ui'),
  ]);
  expect(await check({ 'app/a.ts': "import 'deskshop';", 'index.ts': '' })).toEqual([
    expect.stringContaining('index.ts is above app'),
  ]);
});

test('only the CLI may import Node modules', async () => {
  const code = "import 'node:fs'; import 'path'; import 'zod';";
  expect(await check({ 'cli/a.ts': code })).toEqual([]);
  expect(await check({ 'common/a.ts': code })).toEqual([
    "src/common/a.ts:1 imports node:fs, but common may not use Node's modules.",
    "src/common/a.ts:1 imports path, but common may not use Node's modules.",
  ]);
});

test.each(['main.ts', 'shopping/a.ts', 'hosts/other/a.css'])('%s is in no layer', async (file) => {
  expect(await check({ [file]: '' })).toEqual([expect.stringContaining(`src/${file} is in no layer`)]);
});

test('a file outside the source folder may not be imported', async () => {
  expect(await check({ 'cli/a.ts': "import '../../scripts/b.ts';" })).toEqual([
    expect.stringContaining('there is no such file in src/'),
  ]);
});

test('comments and strings are not imports', async () => {
  const code = `// import '../shop/b.ts';\nconst text = "import '../shop/b.ts';";`;
  expect(await check({ 'store/a.ts': code, 'shop/b.ts': '' })).toEqual([]);
});

test('the command fails only if there is a violation', () => {
  const run = (files) =>
    spawnSync(process.execPath, ['--import=tsx', 'scripts/check-layers.ts', writeSources(files)]).status;
  expect(run({ 'common/a.ts': '' })).toBe(0);
  expect(run({ 'other/a.ts': '' })).toBe(1);
});
