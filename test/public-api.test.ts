import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { reportRoutes } from '../scripts/api-report/routes.ts';
import { reportManifestFields } from '../scripts/api-report/schema.ts';
import { reportTypes } from '../scripts/api-report/types.ts';
import { DEFINES } from '../scripts/build/settings.ts';
import { readModelConfig } from '../src/cli/model-config.ts';
import { createProgram } from '../src/cli/program.ts';
import { createManifestJsonSchema } from '../src/formats/native/schema.ts';
import * as library from '../src/index.ts';
import { PERMISSIONS } from '../src/services/permissions.ts';
import { startTestServer } from './server/harness.ts';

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

function listVariables() {
  const names = new Set();
  for (const path of readdirSync('src', { recursive: true })) {
    if (!/^(cli|server)\b.*\.ts$/.test(path)) continue;
    const text = readFileSync(`src/${path}`, 'utf8');
    for (const [name] of text.matchAll(/\bDESKSHOP_[A-Z_]*[A-Z]\b/g)) if (!(name in DEFINES)) names.add(name);
  }
  // The model's names are put together at run time, so this records what is read.
  const env = { DESKSHOP_MODEL_PROVIDER: 'anthropic' };
  readModelConfig(new Proxy(env, { get: (_, name) => names.add(name) && env[name] }));
  return [...names].sort();
}

async function readOpenApiDocument() {
  return (await (await startTestServer()).request('GET', '/openapi.json')).body;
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
    'Environment variables': listVariables(),
    'Manifest fields': reportManifestFields(createManifestJsonSchema()),
    Permissions: Object.keys(PERMISSIONS).sort(),
    'Error codes': readErrorCodes().sort(),
    'Routes under /api/v1': reportRoutes(await readOpenApiDocument()),
  };
  const report = Object.entries(sections).map(([title, lines]) => `# ${title}\n${lines.join('\n')}\n`);
  await expect(report.join('\n')).toMatchFileSnapshot('public-api.txt');
});
