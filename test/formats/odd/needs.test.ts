import { expect, test } from 'vitest';
import { needsOf } from '../../../src/formats/odd/needs.ts';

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
  const needs = await needsOf({ type: 'widget', entry: 'widget.js', views: [] }, files);
  expect(Object.keys(needs).filter((name) => needs[name])).toEqual(wanted);
});
