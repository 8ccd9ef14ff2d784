// @vitest-environment happy-dom
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { loadNotes } from '../../catalog-sources/apps/notebook/notes.ts';
import { createData, settle, start } from './host.ts';

const readSample = (name) => JSON.parse(readFileSync(`test/store/samples/${name}`, 'utf8'));
const { notebook, ...SAMPLES } = readSample('collection-1.json');
const SAMPLES_2 = readSample('collection-2.json');

/** Some of the text, or of the fields' values, that each widget shows for its sample. */
const EXPECTED_TEXT = {
  bookmarks: ['Example'],
  calculator: ['6*7', '42'],
  calendar: ['Dentist'],
  chart: ['My values', '<b>4</b>'],
  countdown: ['Holiday', '2026'],
  'habit-tracker': ['Read', 'Streak of 1'],
  pomodoro: ['Break', '04:00', '25 min'],
  'site-inbox': ['data-tray="comments" aria-pressed="true"'],
  'sticky-note': ['Buy milk', 'data-paper="Pink" data-mode', 'An old idea'],
  todo: ['Water the plants'],
  'unit-converter': ['6.61387'],
  weather: ['Lisbon', 'Partly cloudy'],
  'world-clock': ['Oslo'],
};

/** The second sample has the widgets that store something new. It was made by editing the first. */
const EXPECTED_TEXT_2 = {
  bookmarks: ['Example', '<option value="Work">'],
  calendar: ['Dentist 4pm', 'Standup'],
  chart: ['<b>7</b>', 'max="1"'],
  pomodoro: ['50 min'],
  todo: ['Water the plants', 'Friday · Every week'],
  weather: ['Porto', 'Partly cloudy'],
  'world-clock': ['Oslo', 'Mumbai'],
};

it('each of Deskshop’s own widgets has a sample', () => {
  const own = readdirSync('catalog-sources/widgets').filter(
    (slug) =>
      !slug.includes('.') &&
      JSON.parse(readFileSync(`catalog-sources/widgets/${slug}/manifest.json`, 'utf8')).author === 'Deskshop',
  );
  // A widget with a sample file of its own opens that in its own tests.
  const hasSample = (slug) =>
    slug in SAMPLES ||
    slug in readSample('widgets-social-1.json') ||
    existsSync(`test/store/samples/widget-${slug}-1.json`);
  expect(own).toEqual(expect.arrayContaining(Object.keys(SAMPLES)));
  expect(own.filter((slug) => !hasSample(slug))).toEqual([]);
});

it.each([
  ...Object.keys(SAMPLES).map((slug) => [slug, 1, SAMPLES[slug], EXPECTED_TEXT[slug]]),
  ...Object.keys(SAMPLES_2).map((slug) => [slug, 2, SAMPLES_2[slug], EXPECTED_TEXT_2[slug]]),
])(
  '%s opens what it saved in format %i, and rewrites none of it',
  async (slug, _, { storage, files }, texts) => {
    await import(`../../catalog-sources/widgets/${slug}/widget.ts`);
    // The samples match the default fake date in local time, but the forecast was saved at this exact time.
    if (slug === 'weather') vi.setSystemTime(Date.parse('2026-06-17T10:30Z'));
    const fileService = { list: async () => Object.keys(files), read: async (path) => files[path] };
    const data = { ...createData(), values: new Map(Object.entries(storage)) };
    const widget = start(slug, data, files && { view: 'fullscreen', files: fileService });
    await settle();
    const shown = [
      widget.container.innerHTML,
      ...widget.findAll('input, textarea').map(({ value }) => value),
    ].join();
    for (const text of texts) expect(shown).toContain(text);
    expect(Object.fromEntries(data.values)).toEqual(storage);
  },
);

it('Notebook opens a note in format 1', () => {
  for (const [key, text] of Object.entries(notebook.storage)) localStorage.setItem(key, text);
  expect(loadNotes(localStorage)).toMatchObject([{ title: 'Trip', text: 'Pack boots', binned: false }]);
});
