import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { listFiles } from '../../scripts/build/list-files.ts';
import { ROOT } from '../../scripts/build/paths.ts';
import { findUnsupportedUses } from '../../scripts/compat/audit.ts';
import { NESTED_TYPE_SELECTOR } from '../../scripts/compat/css.ts';

/** Nothing breaks in a browser that ignores these, so any file may use them. */
const OPTIONAL = [
  'api.CanvasRenderingContext2D.imageSmoothingQuality',
  'css.properties.cursor',
  'css.properties.field-sizing',
  'css.properties.font-variant-emoji',
  'css.properties.forced-color-adjust',
  'css.properties.overflow-anchor',
  'css.properties.reading-flow',
  'css.properties.resize',
  'css.properties.scrollbar-color',
  'css.properties.scrollbar-width',
  'css.properties.text-wrap',
  'html.global_attributes.autocapitalize',
];

/** These files test for the feature, or have another way where it is missing. */
const GUARDED = {
  'api.Element.contextmenu_event': ['src/sandbox/guest/menu.ts'],
  'api.Element.moveBefore': ['src/registry/run/hosted-mount.ts'],
  'api.Location.ancestorOrigins': [
    'catalog-sources/widgets/data/push-help.ts',
    'catalog-sources/widgets/web-page/widget.ts',
  ],
  'api.Window.beforeunload_event': ['src/sandbox/guest/unload.ts', 'src/store/journal.ts'],
};

it('code for the browser uses only what every target browser has', async () => {
  const folders = await Promise.all(
    ['src', 'catalog-sources', 'examples'].map(async (folder) =>
      (await listFiles(join(ROOT, folder))).map((file) => `${folder}/${file}`),
    ),
  );
  const files = folders.flat().filter((file) => !/^src\/cli\/(?!starters\/)|\/node_modules\//.test(file));
  const unexpected = findUnsupportedUses(ROOT, files).filter(
    ({ feature, file }) =>
      !OPTIONAL.some((name) => `${feature}.`.startsWith(`${name}.`)) && !GUARDED[feature]?.includes(file),
  );
  expect(unexpected).toEqual([]);
});

it('finds each kind of feature, and not what merely has its name', () => {
  const root = mkdtempSync(join(tmpdir(), 'deskshop-compat-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const sources = {
    'new.tsx': `AbortSignal.any([]); requestIdleCallback(() => {}); document.body.checkVisibility();
      const { startViewTransition } = document; new Response().bytes();
      Promise.withResolvers(); addEventListener('scrollend', () => {});
      const css = \`p { color: light-dark(\${1}, red) }\`; <dialog closedby="any" />;`,
    'new.css': `a { color: oklch(from red l c h); user-select: none; b { top: 0 } &:state(on) { top: 0 } }
      @starting-style { a { top: 0 } }`,
    'old.ts': `const own = { any() {}, bytes: 1 }; own.any(); own.bytes; Promise.any([]); [].toSorted();`,
    'old.css': `a { -webkit-user-select: none; user-select: none; & b { content: "light-dark(" } }
      @supports (color: light-dark(red, red)) { a { color: light-dark(red, red) } }`,
  };
  for (const [file, text] of Object.entries(sources)) writeFileSync(join(root, file), text);
  const uses = findUnsupportedUses(root, Object.keys(sources));
  expect(uses.map(({ file, feature }) => `${file} ${feature}`)).toEqual([
    'new.tsx api.AbortSignal.any_static',
    'new.tsx api.Window.requestIdleCallback',
    'new.tsx api.Element.checkVisibility',
    'new.tsx api.Document.startViewTransition',
    'new.tsx api.Response.bytes',
    'new.tsx javascript.builtins.Promise.withResolvers',
    'new.tsx api.Element.scrollend_event',
    'new.tsx css.types.color.light-dark',
    'new.tsx html.elements.dialog.closedby',
    'new.css css.types.color.oklch.relative_syntax',
    'new.css css.properties.user-select',
    `new.css ${NESTED_TYPE_SELECTOR}`,
    'new.css css.selectors.state',
    'new.css css.at-rules.starting-style',
  ]);
  expect(uses[0].browsers).toEqual(['safari 17', 'safari_ios 17']);
});
