import { expect, test } from 'vitest';
import getGuestScripts from '../../../src/formats/native/guest-scripts.ts';

const loadScripts = (code) =>
  getGuestScripts(
    { type: 'widget', entry: 'widget.js' },
    undefined,
    new Map([['widget.js', new Blob([code])]]),
  );

test.each([
  'el.style.cssText = "color:red !important"; module.exports = 1; __odd.events.emit("x")',
  'const { hooks } = wp',
  'window.__odd?.api.toast("hi")',
  '(a,{settings:b})=>b.get()',
  'img.src = "art/" + name',
])('%s gets the same scripts as an empty widget', async (code) => {
  expect(await loadScripts(code)).toEqual(await loadScripts(''));
});

test.each(['export default function () {}', 'import("./more.js")'])(
  '%s gets the module loader',
  async (code) => {
    expect((await loadScripts(code)).at(-1)).toContain('importmap');
    expect((await loadScripts('')).join()).not.toContain('importmap');
  },
);
