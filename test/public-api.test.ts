import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { reportManifestFields } from '../scripts/api-report/schema.ts';
import { reportTypes } from '../scripts/api-report/types.ts';
import { createProgram } from '../src/cli/program.ts';
import { createManifestJsonSchema } from '../src/formats/native/schema.ts';
import * as library from '../src/index.ts';
import { PERMISSIONS } from '../src/services/permissions.ts';

function formatArgument(argument) {
  const name = `${argument.name()}${argument.variadic ? '...' : ''}`;
  return argument.required ? `<${name}>` : `[${name}]`;
}

function listCommands(command, parents = []) {
  const names = [...parents, command.name()];
  return [
    [...names, ...command.registeredArguments.map(formatArgument)].join(' '),
    ...command.options.map(({ flags }) => `  ${flags}`),
    ...command.commands.flatMap((subcommand) => listCommands(subcommand, names)),
  ];
}

function readErrorCodes() {
  const [union] = readFileSync('src/common/errors.ts', 'utf8').match(/type ErrorCode =.*?';/s);
  return union.match(/(?<=\| ')\w+/g);
}

// Other programs depend on everything in the report, so lines may be added but not changed or removed.
// The types are read from `dist/types`, which `npm test` builds first.
test('the public API matches its report (to accept an addition, run `npm run api:accept`)', async () => {
  const sections = {
    'Package entries': Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).exports),
    Functions: Object.keys(library).sort(),
    Declarations: await reportTypes('dist/types'),
    Commands: listCommands(createProgram()),
    'Manifest fields': reportManifestFields(createManifestJsonSchema()),
    Permissions: Object.keys(PERMISSIONS).sort(),
    'Error codes': readErrorCodes().sort(),
  };
  const report = Object.entries(sections).map(([title, lines]) => `# ${title}\n${lines.join('\n')}\n`);
  await expect(report.join('\n')).toMatchFileSnapshot('public-api.txt');
});
