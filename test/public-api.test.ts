import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createProgram } from '../src/cli/program.ts';
import { manifestJsonSchema } from '../src/formats/native/schema.ts';
import * as library from '../src/index.ts';
import { PERMISSIONS } from '../src/services/permissions.ts';

const TYPES = ['sdk/deskshop', 'sdk/host-data', 'sdk/context', 'sdk/scene'];

const source = (name) => readFileSync(`src/${name}.ts`, 'utf8');
const declarations = (name) =>
  source(name)
    .replace(/\/\*\*[\s\S]*?\*\/|\/\/.*|^import [^;]*;/gm, '')
    .split('\n')
    .filter((line) => line.trim());

function commandsOf(command, path = []) {
  const words = [...path, command.name()];
  const takes = command.registeredArguments.map(
    (each) =>
      `${each.required ? '<' : '['}${each.name()}${each.variadic ? '...' : ''}${each.required ? '>' : ']'}`,
  );
  return [
    [...words, ...takes].join(' '),
    ...command.options.map(({ flags }) => `  ${flags}`),
    ...command.commands.flatMap((inner) => commandsOf(inner, words)),
  ];
}

function fieldsOf(schema) {
  return [...Object.keys(schema.properties ?? {}), ...(schema.oneOf ?? schema.anyOf ?? []).flatMap(fieldsOf)];
}

// Programs are written against this. A line may be added, and none may go or change.
test('the public API is as reported', async () => {
  const typeExports = [...source('index').matchAll(/export type \{([^}]*)\}/g)].flatMap(([, names]) =>
    names.match(/\w+/g),
  );
  const sections = {
    'Package entries': Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).exports),
    Functions: Object.keys(library).sort(),
    'Exported types': typeExports.sort(),
    Declarations: TYPES.flatMap(declarations),
    Commands: commandsOf(createProgram()),
    'Manifest fields': [...new Set(fieldsOf(manifestJsonSchema()))].sort(),
    Permissions: Object.keys(PERMISSIONS).sort(),
    'Error codes': source('common/errors')
      .match(/(?<=\| ')\w+/g)
      .sort(),
  };
  const report = Object.entries(sections).map(([title, lines]) => `# ${title}\n${lines.join('\n')}\n`);
  await expect(report.join('\n')).toMatchFileSnapshot('public-api.txt');
});
