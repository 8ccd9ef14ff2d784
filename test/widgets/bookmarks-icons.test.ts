// @vitest-environment happy-dom
import { readFileSync } from 'node:fs';
import { beforeEach, expect, it, vi } from 'vitest';
import { chooseLook } from '../../catalog-sources/widgets/bookmarks/icon-image.ts';
import '../../catalog-sources/widgets/bookmarks/widget.ts';
import { createData, settle, start } from './host.ts';

// Decoding images and watching what is in view need a real browser, whose tests cover them.
vi.mock('../../catalog-sources/widgets/bookmarks/icon-image.ts', async (importOriginal) => ({
  ...(await importOriginal()),
  loadIcon: async (src) => ({ image: Object.assign(document.createElement('img'), { src }), look: 'light' }),
}));
let scrollTo;
beforeEach(() => {
  vi.stubGlobal(
    'IntersectionObserver',
    class extends Set {
      observe = this.add;
      unobserve = this.delete;
      disconnect = this.clear;
      constructor(report) {
        super();
        scrollTo = (count) => {
          report([...this].slice(0, count).map((target) => ({ target, isIntersecting: true })));
          return settle();
        };
      }
    },
  );
});

const SAMPLE = JSON.parse(readFileSync('test/store/samples/widget-bookmarks-1.json', 'utf8'));
const PNG = Object.values(SAMPLE.storage).find(({ data }) => data).data;
const FETCHED = 'data:image/png;base64,fetched';

const reject = (code) => vi.fn(() => Promise.reject(Object.assign(new Error(code), { code })));
const getFaces = (widget) =>
  widget.findAll('.tile i').map((face) => face.querySelector('img')?.src ?? face.textContent);
const listIcons = (data) => [...data.values].filter(([key]) => key.startsWith('icon:'));

async function startWith(links, fetchIcon, data = createData()) {
  const widget = start('bookmarks', data, { fetchIcon });
  const html = links
    .map(([host, icon = '']) => `<DT><A HREF="https://${host}" ICON="${icon}">${host}</A>`)
    .join('');
  const input = widget.find('[type=file]');
  Object.defineProperty(input, 'files', { value: [new File([html], 'bookmarks.html')] });
  await input.onchange();
  return widget;
}

it('asks once for each origin in view, stores nothing of it, and redraws with no wait', async () => {
  const data = createData();
  const fetchIcon = vi.fn(async (url) => (url.includes('a.test') ? FETCHED : null));
  const widget = await startWith([['a.test/1'], ['a.test/2'], ['b.test'], ['c.test']], fetchIcon, data);
  const saved = [...data.values];
  await scrollTo(3);
  widget.click('Edit');
  expect(getFaces(widget)).toEqual([FETCHED, FETCHED, 'B', 'C']);
  await scrollTo(1);
  expect([fetchIcon.mock.calls.flat(), [...data.values]]).toEqual([
    ['https://a.test', 'https://b.test'],
    saved,
  ]);

  widget.set('settings', { icons: false });
  await scrollTo(4);
  expect([getFaces(widget), fetchIcon.mock.calls.length]).toEqual([['A', 'A', 'B', 'C'], 2]);
});

it.each([
  ['not_available', {}, [PNG, 'B']],
  ['not_available', { loadDirectly: true }, [PNG, 'https://b.test/favicon.ico']],
  ['server_unreachable', { loadDirectly: true }, [PNG, 'B']],
  ['permission_denied', { loadDirectly: true }, ['A', 'B']],
])('after %s, with %j, falls back', async (code, settings, expected) => {
  const widget = await startWith([['a.test', PNG], ['b.test']], reject(code));
  widget.set('settings', settings);
  await scrollTo(2);
  expect(getFaces(widget)).toEqual(expected);
});

it('asks again after an error, when the card comes back into view', async () => {
  const fetchIcon = reject('server_unreachable');
  const widget = await startWith([['a.test']], fetchIcon);
  await scrollTo(1);
  fetchIcon.mockResolvedValue(FETCHED);
  widget.set('visible', true);
  await settle();
  expect(getFaces(widget)).toEqual([FETCHED]);
});

it('imports only small raster icons, up to a limit, and removes them with their bookmarks', async () => {
  const pad = (length) => PNG.replace(/=*$/, '').padEnd(length, 'A');
  const refused = ['https://example.org/a.png', `data:image/png;base64,${btoa('<svg/>')}`, pad(7000)];
  const data = createData();
  await startWith(
    refused.map((icon, index) => [`${index}.test`, icon]),
    undefined,
    data,
  );
  expect(listIcons(data)).toEqual([]);

  const widget = await startWith(
    Array.from({ length: 200 }, (_, index) => [`${index}.test`, pad(4096)]),
    undefined,
    data,
  );
  expect(listIcons(data)).toHaveLength(128);
  for (const name of ['Edit', 'Edit 5.test', 'Delete']) widget.click(name);
  expect(listIcons(data)).toHaveLength(127);
  widget.click('Undo');
  expect(listIcons(data)).toHaveLength(128);
});

it('chooses a plate that an icon can be seen on', () => {
  const paint = (size, share, value) =>
    Uint8ClampedArray.from({ length: size * size * 4 }, (_, index) =>
      index >= size * size * 4 * share ? 0 : index % 4 === 3 ? 255 : value,
    );
  const icons = [
    paint(150, 1, 90),
    paint(16, 1, 90),
    paint(150, 0.5, 0),
    paint(32, 0.5, 255),
    paint(32, 0, 0),
  ];
  expect(icons.map(chooseLook)).toEqual(['full', 'light', 'light', 'dark', undefined]);
});

it('opens what version 1.2.0 saved', async () => {
  const entries = Object.entries(SAMPLE.storage).map(([key, value]) => [key, JSON.stringify(value)]);
  const widget = start('bookmarks', { ...createData(), values: new Map(entries) });
  widget.set('settings', SAMPLE.settings);
  await scrollTo(1);
  expect(getFaces(widget)).toEqual([PNG]);
});
