import { expect, test } from 'vitest';
import { needsOf } from '../../../src/formats/native/needs.ts';
import { manifestOfPageWidget } from '../../../src/registry/widgets.ts';

const manifest = { ...manifestOfPageWidget({ id: 'odd/plain' }), entry: 'widget.js' };

test.each([
  ['el.style.cssText = "color:red !important"; module.exports = 1; __odd.events.emit("x")', []],
  ['const { hooks } = wp', ['hooks']],
  ['window.__odd?.api.toast("hi")', ['api']],
  ['export default function () {}', ['modules']],
  ['(a,{settings:b})=>b.get()', ['services']],
  ['img.src = folder + name + ".PNG"', ['relativePaths']],
  ['img.src = "art/" + name', ['relativePaths']],
])('%s needs %j', async (code, wanted) => {
  const files = new Map([
    ['widget.js', new Blob([code])],
    ['art/a.png', new Blob()],
  ]);
  const needs = await needsOf(manifest, files);
  expect(Object.keys(needs).filter((name) => needs[name])).toEqual(wanted);
});

test('a manifest that declares a service gets the services, whatever its code says', async () => {
  expect((await needsOf({ ...manifest, permissions: ['files'] }, new Map())).services).toBe(true);
});
