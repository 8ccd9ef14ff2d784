import { DeskshopError } from '../../common/errors.ts';
import { completeWebAddress } from '../../forms/web-address.ts';
import type { ConnectorInfo, ConnectorSettings } from '../../protocol/connectors.ts';

export interface SetupField {
  name: string;
  label: string;
  hint: string;
  kind?: 'secret' | 'lines';
  isOptional?: boolean;
}

/** One way to add a connector. */
export interface Setup {
  label: string;
  detail: string;
  isProgram?: boolean;
  /** The first is the connector's `location`. */
  fields: SetupField[];
  toSettings(name: string, read: (field: string) => string): ConnectorSettings;
}

const toLines = (text: string): string[] => text.split(/\r?\n/).flatMap((line) => line.trim() || []);

function toVariable(line: string): [string, string] {
  const [, name, value] = line.match(/^([a-z_]\w*)=(.*)$/i) ?? [];
  if (name && value !== undefined) return [name, value];
  throw new DeskshopError('invalid_arguments', 'Write each variable as NAME=value, on a line of its own.');
}

const MCP_ADDRESS: Setup = {
  label: 'MCP server',
  detail: 'At a web address.',
  fields: [
    { name: 'url', label: 'Address', hint: 'Such as https://example.com/mcp' },
    {
      name: 'token',
      label: 'Token',
      hint: 'Optional. Everyone’s calls use it.',
      kind: 'secret',
      isOptional: true,
    },
  ],
  toSettings: (name, read) => ({
    name,
    kind: 'mcp',
    url: completeWebAddress(read('url')),
    token: read('token') || undefined,
  }),
};

const MCP_PROGRAM: Setup = {
  label: 'MCP program',
  detail: 'A command that this server starts.',
  isProgram: true,
  fields: [
    { name: 'command', label: 'Command', hint: 'The program alone, such as node. No shell is used.' },
    {
      name: 'args',
      label: 'Arguments',
      hint: 'Optional. One on each line.',
      kind: 'lines',
      isOptional: true,
    },
    {
      name: 'env',
      label: 'Variables',
      hint: 'Optional. NAME=value on each line.',
      kind: 'lines',
      isOptional: true,
    },
  ],
  toSettings: (name, read) => ({
    name,
    kind: 'mcp',
    command: read('command'),
    args: toLines(read('args')),
    env: Object.fromEntries(toLines(read('env')).map(toVariable)),
  }),
};

const LIMACHARLIE: Setup = {
  label: 'LimaCharlie extension',
  detail: 'A webhook with a shared secret.',
  fields: [
    { name: 'url', label: 'Address', hint: 'Where the extension listens.' },
    {
      name: 'secret',
      label: 'Shared secret',
      hint: 'The one that it checks signatures with.',
      kind: 'secret',
    },
  ],
  toSettings: (name, read) => ({
    name,
    kind: 'limacharlie',
    url: completeWebAddress(read('url')),
    secret: read('secret'),
  }),
};

const IMPERAL: Setup = {
  label: 'Imperal extension',
  detail: 'A folder of Python on this server.',
  isProgram: true,
  fields: [{ name: 'path', label: 'Folder', hint: 'The full path of the folder that has main.py.' }],
  toSettings: (name, read) => ({ name, kind: 'imperal', path: read('path') }),
};

export const SETUPS: [Setup, ...Setup[]] = [MCP_ADDRESS, MCP_PROGRAM, LIMACHARLIE, IMPERAL];

export function findSetup({ kind, location = '' }: ConnectorInfo): Setup {
  if (kind === 'mcp') return /^https?:/.test(location) ? MCP_ADDRESS : MCP_PROGRAM;
  return kind === 'imperal' ? IMPERAL : LIMACHARLIE;
}
