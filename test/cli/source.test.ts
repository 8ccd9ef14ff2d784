import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { writeArchive } from '../../src/archive/write.ts';
import { buildSource, openSource } from '../../src/cli/source/build.ts';
import { traceToSource } from '../../src/cli/source/trace.ts';
import { paintPng } from '../../src/cli/starters/png.ts';
import { readBundle } from '../../src/formats/read.ts';
import { removeScratch, scratch, under, widgetSource } from './sources.ts';

afterAll(removeScratch);

const PNG = paintPng(2, 2, () => [0, 0, 0, 255]);
const build = async (dir, options) => buildSource(openSource(dir), options);
const built = (files, options) => build(scratch(files), options);
const text = ({ bundle }, path) => new TextDecoder().decode(bundle.files.get(path));
const withEntry = (code, more = {}) => ({ ...widgetSource('tea'), 'widget.ts': code, ...more });

describe('a source folder', () => {
  test('TypeScript and its imports become one script and one stylesheet', async () => {
    const result = await built(
      withEntry(
        `import { brew } from './lib/brew.js'; import data from './data.json'; import './styles/card.css';
         globalThis.result = brew(data.minutes as number);`,
        {
          'lib/brew.ts': 'export const brew = (minutes: number): number => minutes * 60;',
          'data.json': { minutes: 3 },
          'styles/card.css': '.card { background: url(../assets/leaf.png) }',
          'assets/leaf.png': PNG,
        },
      ),
    );
    const scope = {};
    new Function('globalThis', text(result, 'widget.js'))(scope);
    expect(scope.result).toBe(180);
    expect(result.bundle.manifest).toMatchObject({ entry: 'widget.js', css: ['widget.css'] });
    expect(text(result, 'widget.css')).toMatch(/url\("?assets\/leaf\.png/);
    expect((await readBundle(result.bytes)).manifest).toEqual(result.bundle.manifest);
  });

  test('tools, secrets and catalog art stay out of the bundle', async () => {
    const extras = ['.env', 'build.sh', 'README.md', 'card.png', 'source-art.png', 'old.wp', 'a.test.js'];
    const files = Object.fromEntries(
      [...extras, 'LICENSE', 'node_modules/a/b.js'].map((name) => [name, 'x']),
    );
    const { bundle } = await built({ ...widgetSource('tea'), ...files });
    expect([...bundle.files.keys()]).toEqual(['LICENSE', 'icon.svg', 'manifest.json', 'widget.js']);
  });

  test('a file is not lost for being named like catalog art', async () => {
    const { bundle } = await built(
      withEntry("new Image().src = 'card.png';", { 'card.png': PNG, 'card.css': '' }),
    );
    expect([...bundle.files.keys()]).toEqual(expect.arrayContaining(['card.css', 'card.png']));
  });

  test('an undeclared widget.css is still loaded once the script imports other styles', async () => {
    const styles = { 'widget.css': 'p { color: red }', 'more.css': 'b { color: blue }' };
    const { bundle } = await built(withEntry("import './more.css';", styles));
    expect(bundle.manifest.css).toEqual(['widget.css', 'widget.imports.css']);
  });

  test('imported styles do not replace a stylesheet of the same name', async () => {
    const result = await built({
      ...widgetSource('tea', { css: 'widget.css' }),
      'widget.ts': "import './more.css';",
      'widget.css': '.own {}',
      'more.css': '.more { color: red }',
    });
    expect(result.bundle.manifest.css).toEqual(['widget.css', 'widget.imports.css']);
    expect(text(result, 'widget.css')).toBe('.own {}');
  });

  test("a view's entry is compiled too", async () => {
    const source = widgetSource('tea', { views: { fullscreen: { entry: 'big.ts' } } });
    const result = await built({ ...source, 'big.ts': 'console.log(1 as number);' });
    expect(result.bundle.manifest.views[0].entry).toBe('big.js');
    expect(text(result, 'big.js')).toContain('console.log(1)');
  });

  test("an app's page is pointed at its compiled scripts, and React stays the desktop's", async () => {
    const result = await built({
      'manifest.json': { type: 'app', slug: 'pad', name: 'Pad', version: '1.0.0' },
      'index.html':
        '<!-- <script src="gone.ts"></script> --><script type="module" src="./src/main.tsx"></script>',
      'src/main.tsx': "import './main.css'; console.log(<p />);",
      'src/main.css': 'p { margin: 0 }',
    });
    expect(text(result, 'index.html')).toContain(
      '<link rel="stylesheet" href="src/main.css"><script type="module" src="src/main.js">',
    );
    expect(text(result, 'src/main.js')).toContain('from "react/jsx-runtime"');
  });

  test('a library in its own node_modules is compiled in', async () => {
    const result = await built(
      withEntry("import { leaf } from 'leaves'; console.log(leaf);", {
        'node_modules/leaves/package.json': { main: 'lib/index.js' },
        'node_modules/leaves/lib/index.js': "export * from './leaf';",
        'node_modules/leaves/lib/leaf.js': "export const leaf = 'sencha';",
      }),
    );
    expect(text(result, 'widget.js')).toContain('sencha');
  });

  test('a syntax error is reported at its line, in TypeScript and in plain JavaScript', async () => {
    await expect(built(withEntry('\nconst a: = 1;'))).rejects.toMatchObject({
      code: 'build_failed',
      message: expect.stringMatching(/^widget\.ts:2:10: .*\n +const a: = 1;/),
    });
    const plain = { 'manifest.json': { slug: 'a', label: 'A', version: '1' }, 'widget.js': '\n\nvar = ;' };
    await expect(built(plain)).rejects.toThrow(/^widget\.js:3:/);
  });

  test('a run error is traced to the line that the author wrote', async () => {
    const result = await built(
      withEntry("import { brew } from './brew.ts';\nbrew();", {
        'brew.ts': "type Unused = 1;\n\nexport function brew(): void {\n  throw new Error('No water');\n}",
      }),
      { sourceMaps: true },
    );
    let stack = '';
    try {
      // biome-ignore lint/security/noGlobalEval: only a real run gives a real stack
      eval(`${text(result, 'widget.js')}//# sourceURL=https://bundle.invalid/widget.js`);
    } catch (error) {
      stack = error.stack;
    }
    expect(traceToSource({ message: 'No water', stack }, result)).toContain(
      "brew.ts:4:9: No water\n    throw new Error('No water');\n  from widget.ts:2:1",
    );
  });
});

describe("ODD's source folders", () => {
  test('a widget needs no type or name, and its script is packed untouched', async () => {
    const code = '// as typed\nvar shared = 1;\n';
    const result = await built({
      'manifest.json': { slug: 'a', label: 'A', version: '1.0.0' },
      'widget.js': code,
    });
    expect(JSON.parse(text(result, 'manifest.json'))).toMatchObject({
      type: 'widget',
      name: 'A',
      entry: 'widget.js',
    });
    expect(text(result, 'widget.js')).toBe(code);
  });

  test('a scene has only a meta.json', async () => {
    const { bundle } = await built({
      'meta.json': { slug: 'dunes', label: 'Dunes', version: '1.0.0', fallbackColor: '#123' },
      'scene.js': '',
      'wallpaper.webp': PNG,
      'preview.webp': PNG,
    });
    expect(bundle.manifest).toMatchObject({ type: 'scene', name: 'Dunes', wallpaper: 'wallpaper.webp' });
  });

  test("an app's prebuilt bundle is used unchanged", async () => {
    const manifest = JSON.stringify({ type: 'app', slug: 'pad', name: 'Pad', version: '1.0.0' });
    const bytes = await writeArchive(
      new Map([
        ['manifest.json', Buffer.from(manifest)],
        ['index.html', Buffer.from('<p>')],
      ]),
    );
    const result = await built({ 'meta.json': { slug: 'pad' }, 'bundle.wp': bytes });
    expect(Buffer.compare(result.bytes, bytes)).toBe(0);
  });
});

describe('containment', () => {
  const beside = (files) =>
    scratch({
      'secret.json': '"hunter2"',
      'secret.css': '.hunter2 {}',
      'node_modules/above/index.js': 'export default "hunter2"',
      ...under('tea', files),
    });

  test.each([
    ["import s from '../secret.json'; console.log(s);", {}],
    ["console.log(require('./a/../../secret.json'));", {}],
    ["import s from 'above'; console.log(s);", {}],
    ["import s from 'above'; console.log(s);", { 'node_modules/other/index.js': '' }],
    ["import('../' + window.name + '.json');", {}],
    ["import 'node:fs';", {}],
    ["import './a.css';", { 'a.css': '@import "../secret.css";' }],
    ["import './a.css';", { 'a.css': 'a { background: url(../secret.json) }' }],
  ])('%s is rejected, with %j', async (code, more) => {
    const root = beside(withEntry(code, more));
    await expect(build(join(root, 'tea'))).rejects.toMatchObject({ code: 'outside_source' });
  });

  test("a source in a tree may import from the tree's lib folder, and reaches nothing else through it", async () => {
    const createTree = (code) =>
      scratch({
        ...under('widgets/tea', withEntry("import '../../lib/brew/timer.js';")),
        'lib/brew/timer.ts': code,
        'lib/minutes.ts': 'export const minutes: number = 345;',
        'lib/brew/timer.css': '.timer { color: teal }',
        'secret.json': '"secret"',
      });
    const root = createTree(
      "import { minutes } from '../minutes.ts'; import './timer.css'; console.log(minutes);",
    );
    for (const local of [false, true]) {
      const result = await build(join(root, 'widgets/tea'), { local });
      expect(text(result, 'widget.js') + text(result, 'widget.css')).toMatch(/345.*teal/s);
      expect([...result.bundle.files.keys()].join()).not.toContain('lib');
      expect(result.inputs.has('../../lib/minutes.ts')).toBe(true);
    }

    const linkedFile = createTree("import './data.json';");
    symlinkSync('../../secret.json', join(linkedFile, 'lib/brew/data.json'));
    const linkedFolder = scratch(under('widgets/tea', withEntry("import '../../lib/minutes.ts';")));
    symlinkSync(join(root, 'lib'), join(linkedFolder, 'lib'));
    const escapes = ["import '../../secret.json';", "import('../../' + window.name + '.json');"].map(
      createTree,
    );
    for (const tree of [linkedFile, linkedFolder, ...escapes])
      await expect(build(join(tree, 'widgets/tea'))).rejects.toThrow(
        /outside the source|leads out|computed name/,
      );
  });

  test('an absolute import is rejected', async () => {
    const path = JSON.stringify(join(beside({}), 'secret.json'));
    await expect(built(withEntry(`import ${path};`))).rejects.toMatchObject({ code: 'outside_source' });
  });

  test('a link may lead to a file inside the folder, and nowhere else', async () => {
    const root = beside(widgetSource('tea'));
    symlinkSync('icon.svg', join(root, 'tea/copy.svg'));
    expect((await build(join(root, 'tea'))).bundle.files.has('copy.svg')).toBe(true);
    symlinkSync('../secret.json', join(root, 'tea/data.json'));
    await expect(build(join(root, 'tea'))).rejects.toMatchObject({ code: 'outside_source' });
  });

  test('settings of the folders above change nothing', async () => {
    const files = withEntry('class A { a = 1 }\nconsole.log(A, this);');
    const root = scratch({
      'tsconfig.json': { compilerOptions: { useDefineForClassFields: false, alwaysStrict: true } },
      'package.json': '{ "type": "module", broken',
      ...under('tea', files),
    });
    expect((await build(join(root, 'tea'))).bytes).toEqual((await built(files)).bytes);
  });

  test('no code of the source is run', async () => {
    const mark = join(scratch(), 'ran');
    const code = `process.getBuiltinModule('fs').writeFileSync(${JSON.stringify(mark)}, '');`;
    await built(withEntry(code, { 'package.json': { scripts: { build: `touch ${mark}` } } }));
    await built({ 'manifest.json': { slug: 'a', label: 'A', version: '1' }, 'widget.js': code });
    expect(existsSync(mark)).toBe(false);
  });
});

test('neither file order, line ends nor a byte order mark change the bytes', async () => {
  const files = Object.entries(
    withEntry("import './a.css';\nconsole.log(`a\nb`);\n", {
      'a.css': 'a {\n  top: 0\n}\n',
      'b.txt': 'b\nc\n',
    }),
  );
  const { bytes } = await built(Object.fromEntries(files));
  const shuffled = fc.shuffledSubarray(files, { minLength: files.length });
  await fc.assert(
    fc.asyncProperty(
      shuffled,
      fc.constantFrom('\n', '\r\n'),
      fc.constantFrom('', '\ufeff'),
      async (order, end, mark) => {
        const retyped = order.map(([path, content]) => [
          path,
          typeof content === 'string' ? mark + content.replaceAll('\n', end) : content,
        ]);
        expect((await built(Object.fromEntries(retyped))).bytes).toEqual(bytes);
      },
    ),
    { seed: 7, numRuns: 8 },
  );
});
