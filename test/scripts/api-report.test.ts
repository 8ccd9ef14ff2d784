import { cpSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { reportManifestFields } from '../../scripts/api-report/schema.ts';
import { reportTypes } from '../../scripts/api-report/types.ts';
import { listFiles } from '../../scripts/build/list-files.ts';

let original;

beforeAll(async () => {
  original = await reportTypes('dist/types');
}, 60_000);

/** Copies the built types, and replaces `pattern` in every file of the copy. */
async function copyTypes(pattern, replacement) {
  const typesDir = mkdtempSync(join(tmpdir(), 'deskshop-types-'));
  onTestFinished(() => rmSync(typesDir, { recursive: true }));
  cpSync('dist/types', typesDir, { recursive: true });
  for (const file of await listFiles(typesDir)) {
    const path = join(typesDir, file);
    writeFileSync(path, readFileSync(path, 'utf8').replace(pattern, replacement));
  }
  return typesDir;
}

test.each([
  ['a field of a type that is not exported', /mutedForeground/g, 'dimForeground'],
  ["a function's signature", /options\?: DeskshopOptions/, 'options: DeskshopOptions'],
  ['a global', /desktopModeWidgets\?:/, 'desktopWidgets?:'],
])('the report shows a change to %s', async (_, pattern, replacement) => {
  expect(original.join('\n')).not.toContain(replacement);
  expect((await reportTypes(await copyTypes(pattern, replacement))).join('\n')).toContain(replacement);
});

test("the report ignores file names, comments and zod's internals", async () => {
  const typesDir = await copyTypes(/\/\*\*.*?\*\/|(\/)sdk\/|ZodMini/gs, (match, slash) => {
    if (slash) return '/moved/';
    return match === 'ZodMini' ? 'ZodOther' : '';
  });
  renameSync(join(typesDir, 'sdk'), join(typesDir, 'moved'));
  expect(await reportTypes(typesDir)).toEqual(original);
  expect(original.join('\n')).not.toMatch(/zod|\.ts['"]/i);
});

test('manifest fields are listed with their nested paths and types', () => {
  const form = { $ref: '#/$defs/__schema0' };
  const commands = { type: 'array', items: { type: 'object', properties: { form }, required: ['form'] } };
  const author = {
    anyOf: [{ type: 'string' }, { type: 'object', additionalProperties: { enum: ['b', 'a'] } }],
  };
  const schema = {
    oneOf: [
      { properties: { type: { const: 'widget' }, author, commands }, required: ['type'] },
      { properties: { type: { const: 'app' }, author }, required: ['type'] },
    ],
    $defs: { __schema0: { type: 'object', properties: { group: form } } },
  };
  expect(reportManifestFields(schema)).toEqual([
    'author.*: "a" | "b" (all types)',
    'author?: object | string (all types)',
    'commands?: Array<object> (widget)',
    'commands[].form.group?: same as commands[].form (widget)',
    'commands[].form: object (widget)',
    'type: "app" (app)',
    'type: "widget" (widget)',
  ]);
});
