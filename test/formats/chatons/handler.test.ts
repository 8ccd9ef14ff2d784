import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inspectHandler } from '../../../src/formats/chatons/handler.ts';
import { readFiles } from '../../../src/formats/read.ts';
import { catchError, toFiles } from '../../bundle/samples.ts';

const MANIFEST = {
  id: '@acme/mail',
  name: 'Mail',
  capabilities: ['llm.tools'],
  apis: { exposes: [{ name: 'mail.send', version: '2.0.0' }] },
  llm: { tools: [{ name: 'send' }] },
};
const WINDOW = {
  ui: { mainViews: [{ viewId: 'main', webviewUrl: 'chaton-extension://@acme/mail/index.html' }] },
};

const read = (source, files = {}, fields = {}) =>
  readFiles(toFiles({ 'chaton.extension.json': { ...MANIFEST, ...fields }, 'handler.js': source, ...files }));

test('a handler gets a background view of its own, even beside a page that listens for calls', async () => {
  const files = { 'index.html': 'chaton.extension.apiCall', 'build.js': `require('fs')` };
  const source = `// require('fs')\nexport default () => ({ requirementSheet: "import 'os'" })`;
  const bundle = await read(source, files, WINDOW);
  expect(bundle.warnings).toEqual([]);
  expect(bundle.manifest).toMatchObject({
    entry: 'index.html',
    views: [{ kind: 'background', entry: 'handler.js', standsIn: false }, { kind: 'fullscreen' }],
    commands: [{ id: 'send', timeoutMs: 75_000 }],
    exposes: { 'mail.send': '2.0.0' },
    extra: { handler: { entry: 'handler.js', commonJs: {} } },
  });
  // Sync and backups compare a bundle's files by their hash.
  expect([...bundle.files.keys()].sort()).toEqual([
    'build.js',
    'chaton.extension.json',
    'handler.js',
    'index.html',
  ]);
});

test.each([
  [`import fs from 'node:fs'`, '"node:fs"'],
  [`export * from '@linear/sdk'`, '"@linear/sdk"'],
  [`export default () => import('os')`, '"os"'],
  ['module.exports = () => require(`child_process`)', '"child_process"'],
  [`try { __require('ws') } catch {}`, '"ws"'],
  [`process.getBuiltinModule('net')`, '"net"'],
  [`import('node:' + name)`, '"node:"'],
  [`import 'https://cdn.acme.test/a.js'`, '"https://cdn.acme.test/a.js"'],
  [`import './lib/a.js'`, '"path" in lib/deep/index.js'],
  [`require('./lib/' + name)`, '"path" in lib/deep/index.js'],
  [`require('./addon.node')`, '"addon.node"'],
])('%s is refused, and the module is named', async (source, named) => {
  const files = {
    'lib/a.js': `require('./deep')`,
    'lib/deep/index.js': `require('../a'); require('path')`,
    'addon.node': '',
  };
  expect(inspectHandler(toFiles({ 'handler.js': source, ...files }), 'handler.js')).toEqual({
    status: 'needs_node',
    modules: named,
  });
});

test.each([
  [`import 'fs'`, 'not_available', 'handler.js, which loads "fs"'],
  [
    `import '../outside.js'`,
    'invalid_entry',
    'handler.js imports "../outside.js", which is not in the bundle',
  ],
  ['export default (', 'invalid_entry', 'handler.js has a syntax error'],
])(
  '%s rejects an extension with no view, and is a warning for one with a view',
  async (source, code, words) => {
    const message = expect.stringContaining(words);
    expect(await catchError(read(source, { 'outside.js': '' }))).toEqual({ code, message });
    const { manifest, warnings } = await read(source, { 'index.html': '' }, WINDOW);
    expect([manifest.commands, manifest.exposes, warnings]).toMatchObject([[], {}, [{ message }]]);
    expect(manifest.extra).not.toHaveProperty('handler');
  },
);

test('CommonJS files are listed with the names that they export', async () => {
  const { manifest } = await read(`import './a.js'; import './b.cjs'; await import('./missing.js')`, {
    'a.js': `exports.one = module.exports['two'] = 1; Object.defineProperty(exports, 'three', {}); return`,
    'b.cjs': 'module.exports = { four, five() {}, default: 1, ...rest }',
  });
  expect(manifest.extra.handler.commonJs).toEqual({
    'a.js': ['one', 'two', 'three'],
    'b.cjs': ['four', 'five'],
  });
});

test('the origins that the code plainly names are asked for, and not links, samples or local addresses', async () => {
  const source = `
    const help = '<a href="https://help.acme.test/">', API = 'https://api.acme.test';
    const samples = ['https://mail.example.com', 'https://192.168.1.2', 'https://nas.local', 'http://old.acme.test'];
    export default (id) => [\`https://files.acme.test/\${id}\`, \`https://eu.acme\${id}\`].map((url) => fetch(url));`;
  const { manifest } = await read(source, { 'deskshop.json': { network: ['own.acme.test'] } });
  expect(manifest.network).toEqual([
    'https://own.acme.test',
    'https://api.acme.test',
    'https://files.acme.test',
  ]);
  expect((await read(`export default () => 'https://api.acme.test'`)).manifest.network).toEqual([]);
});

test('a handler that uses Buffer runs, with a warning', async () => {
  const { manifest, warnings } = await read(`export default () => Buffer.from('a')`);
  expect([manifest.commands.length, warnings[0].message]).toEqual([1, expect.stringContaining('Buffer')]);
});

test('any script gets a report', () => {
  const piece = fc.constantFrom(
    ...`import require ( ) './a' 'fs' \` \${ } + ; export default from /x/ 1n [, ] = exports.a`.split(' '),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
      const files = toFiles({ 'handler.js': pieces.join(' '), 'a.js': `require('./handler')` });
      expect(['runnable', 'needs_node', 'broken']).toContain(inspectHandler(files, 'handler.js').status);
    }),
    { seed: 1, numRuns: 500 },
  );
});
