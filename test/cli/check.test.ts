import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { writeArchive } from '../../src/archive/write.ts';
import { createProgram } from '../../src/cli/program.ts';
import { readBundle } from '../../src/formats/read.ts';
import { deskshop } from './deskshop.ts';
import { inTree, removeScratch, scratch, widgetSource } from './sources.ts';

afterAll(removeScratch);

const check = async (...paths) => JSON.parse((await deskshop('check', '--json', ...paths)).out);
const getAdvice = async (files) => (await check(scratch(files)))[0].warnings;
const codes = (notices) => notices.map(({ code }) => code);

describe('check', () => {
  test('reports every path in order, and fails if one does', async () => {
    const root = scratch({ ...inTree('tea'), 'bad.wp': 'not a zip' });
    const paths = ['widgets/tea', 'bad.wp', 'absent'].map((path) => join(root, path));
    const { code, out } = await deskshop('check', '--json', ...paths);
    expect(code).toBe(1);
    const [good, bad, absent] = JSON.parse(out);
    const identity = { format: 'odd', type: 'widget', slug: 'tea', name: 'tea' };
    expect(good).toEqual({ path: paths[0], ok: true, ...identity, errors: [], warnings: [] });
    expect(bad).toMatchObject({ ok: false, slug: null, errors: [{ code: 'invalid_zip' }] });
    expect(codes(absent.errors)).toEqual(['not_found']);
  });

  test('accepts a tree of sources, and what pack makes', async () => {
    const [root, packed] = [scratch({ ...inTree('tea'), ...inTree('rain') }), scratch()];
    await deskshop('pack', join(root, 'widgets/tea'), '-o', packed);
    expect((await readBundle(readFileSync(join(packed, 'tea.wp')))).manifest.entry).toBe('widget.js');
    const { code, out } = await deskshop('check', root, packed);
    expect(code).toBe(0);
    expect(out).toContain('3 passed, 0 failed, 0 warnings.');
  });

  test('accepts a folder of source folders, which pack rejects by naming them', async () => {
    const widgets = join(scratch({ ...inTree('tea'), ...inTree('rain') }), 'widgets');
    expect(await check(widgets)).toMatchObject([
      { slug: 'rain', ok: true },
      { slug: 'tea', ok: true },
    ]);
    expect((await deskshop('pack', widgets)).err).toContain('Name one source folder in it: rain/, tea/.');
  });

  test("a bundle's text cannot control the terminal", async () => {
    const { out } = await deskshop(
      'check',
      scratch({ ...widgetSource('tea'), 'widget.ts': '= "\u001b[2J"' }),
    );
    expect(out).toContain('[2J');
    expect(out).not.toContain('\u001b');
  });
});

describe('advice', () => {
  test('on a weak description, no art, a loose version and heavy code, without failing', async () => {
    const body = `console.log(${JSON.stringify(Array.from({ length: 30_000 }, (_, n) => n * 7919).join())});`;
    const { 'icon.svg': _, ...files } = widgetSource('tea', { description: 'Tea.', version: '1', body });
    const [report] = await check(scratch(files));
    expect(report.ok).toBe(true);
    expect(codes(report.warnings)).toEqual(['weak_description', 'no_art', 'loose_version', 'heavy_code']);
  });

  test('on network use that is not declared, but not on links or namespaces', async () => {
    const body = `const api = 'https://api.example/v1'; fetch(api); fetch('https://declared.example/');
      container.innerHTML = '<a href="https://link.example">a</a><img src="https://img.example/a.png">';
      document.createElementNS('http://www.w3.org/2000/svg', 'svg');`;
    const advice = await getAdvice(widgetSource('tea', { body, network: ['https://declared.example'] }));
    expect(advice.map(({ message }) => message.match(/reach (\S+)\./)[1]).sort()).toEqual([
      'https://api.example',
      'https://img.example',
    ]);
  });

  test('on what ODD would reject', async () => {
    const manifest = { type: 'widget', slug: 'tea', name: 'Tea', version: '1.0.0' };
    const findProblems = async (files) => {
      const zip = await writeArchive(
        new Map(Object.entries(files).map(([path, text]) => [path, Buffer.from(text)])),
      );
      const [{ warnings }] = await check(scratch({ 'tea.wp': zip }));
      return warnings.filter(({ code }) => code === 'odd_would_refuse').map(({ message }) => message);
    };
    const plain = { 'manifest.json': JSON.stringify({ ...manifest, entry: 'widget.js' }), 'widget.js': '1' };
    const containing = (...parts) => parts.map((part) => expect.stringContaining(part));
    expect(await findProblems(plain)).toEqual([]);
    expect(
      await findProblems({ ...plain, 'a b.txt': '', 'run.sh': '', 'zeros.txt': '0'.repeat(99_999) }),
    ).toEqual(containing('a b.txt', 'run.sh', 'zip bomb'));
    expect(await findProblems({ ...plain, 'manifest.json': `// Tea\n${plain['manifest.json']}` })).toEqual(
      containing('strict JSON'),
    );
    expect(
      await findProblems({ 'tea/manifest.json': JSON.stringify(manifest), 'tea/widget.js': '1' }),
    ).toEqual(containing('at the root'));
  });
});

describe('the command line', () => {
  const listCommands = (command, path = []) =>
    command.commands.length > 0
      ? command.commands.flatMap((each) => listCommands(each, [...path, each.name()]))
      : [path];

  test.each(listCommands(createProgram()))('%s has help with an example', async (...path) => {
    const { code, out } = await deskshop(...path, '--help');
    expect(code).toBe(0);
    expect(out).toMatch(new RegExp(`Examples:\\n +deskshop ${path.join(' ')}`));
  });

  test.each([
    [['pakc', 'tea'], "unknown command 'pakc'"],
    [['serve', '--port', 'eighty'], 'A port is a number'],
    [['serve', '--catalog', 'nowhere'], 'has no registry.json'],
    [['new', 'My Widget'], '"my-widget"'],
    [['new', 'tea', '--type', 'gadget'], 'cursor-set'],
    [['pack', 'nowhere'], 'is not a folder'],
    [['pack', 'src/cli/main.ts'], 'main.ts has no manifest.json. Name the folder'],
    [['check', 'nowhere', '--screenshots', 'LICENSE'], 'LICENSE is a file'],
    [['site', 'LICENSE'], 'LICENSE is a file'],
    [['catalog', 'build', 'catalog-sources', '--out', 'LICENSE'], 'LICENSE is a file'],
    [['catalog', 'build', 'nowhere', '--out', 'x', '--key', 'src'], '--key must name a file'],
    [['dev', 'nowhere'], 'is not a folder'],
    [['catalog', 'build', 'nowhere'], '--out'],
    [['catalog', 'build', 'nowhere', '--out', 'x'], 'holds no sources'],
    [['catalog', 'build', 'nowhere', '--out', 'x', '--base-url', 'example.com'], '--base-url must be'],
  ])('%j fails with the fix', async (args, fix) => {
    expect(await deskshop(...args)).toMatchObject({ code: 1, err: expect.stringContaining(fix) });
  });
});
