import { LISBON } from './open-meteo.ts';

/** The time and region in which every preview is captured. */
export const NOW = Date.parse('2026-06-17T10:09:00Z');
export const REGION = { locale: 'en-GB', timezoneId: 'UTC' };

const MINUTE_MS = 60_000;
const DAY_MS = 1440 * MINUTE_MS;

const formatDaysAgo = (count: number) => new Date(NOW - count * DAY_MS).toISOString().slice(0, 10);
const toStorage = <T>(items: T[], entries: (item: T, index: number) => [string, unknown][]) =>
  Object.fromEntries(items.flatMap(entries));
const toDailyPoints = (values: number[]) =>
  values.map((y, index) => ({ x: formatDaysAgo(values.length - 1 - index), y }));

const FOCUS_MINUTES = [75, 100, 50, 0, 25, 125, 100, 150, 100, 125, 25, 50, 150, 75];

/** Each widget's stored data in its preview. A widget that is not listed starts with empty storage. */
export const SAMPLES: Record<string, Record<string, unknown>> = {
  pomodoro: {
    timer: {
      version: 1,
      phase: 'focus',
      round: 2,
      run: {
        startedAt: NOW - 438_000,
        length: 25 * MINUTE_MS,
        endsAt: NOW + 1_062_000,
        task: 'Draft the proposal',
      },
    },
    ...toStorage(toDailyPoints(FOCUS_MINUTES), ({ x, y }) => [
      [`day:${x}`, { version: 1, sessions: [{ id: 1, seconds: y * 60 }] }],
    ]),
  },
  'sticky-note': {
    note: {
      version: 1,
      text: 'Saturday\nMarket at nine: peaches and basil.\nCall Mum!',
    },
  },
  todo: toStorage(
    [
      { text: 'Draft the proposal', due: formatDaysAgo(0) },
      { text: 'Book train tickets', due: formatDaysAgo(-2) },
      {
        text: 'Water the plants',
        due: formatDaysAgo(-3),
        repeat: { unit: 'week', count: 1, from: formatDaysAgo(-3) },
      },
      { text: 'Renew passport' },
      { text: 'Send the invoice', done: true },
    ],
    (fields, id) => [
      [`todo:${id}`, { version: 1, rank: id, todo: { id, done: false, createdAt: NOW, ...fields } }],
    ],
  ),
  calendar: toStorage(
    [
      { day: formatDaysAgo(0), text: 'Lunch with Ana 1pm' },
      { day: formatDaysAgo(0), text: 'Dentist 4pm' },
      { day: formatDaysAgo(-3), text: 'Picnic' },
      { day: formatDaysAgo(-9), text: 'Train to Porto 9:15' },
    ],
    (event, rank) => [[`event:${rank}`, { version: 1, ...event, rank, editedAt: NOW }]],
  ),
  calculator: { display: { version: 1, text: '147.2', solved: '128+15%' } },
  'unit-converter': {
    state: { version: 1, kind: 'Length', from: 'kilometer', to: 'mile', text: '42.2', typedIn: 'from' },
  },
  countdown: {
    moment: { version: 1, title: 'Summer holiday', at: Date.parse('2026-07-11'), setAt: NOW - 36 * DAY_MS },
  },
  'habit-tracker': toStorage(['Read', 'Walk', 'Stretch', 'Spanish'], (name, id) => [
    [
      `habit:${id}`,
      { version: 1, id: String(id), name, hue: [150, 250, 45, 310][id], since: formatDaysAgo(30) },
    ],
    ...Array.from({ length: 30 }, (_, age) => age)
      .filter((age) => (age + ([1, 2, 0, 1][id] ?? 0)) % ([13, 5, 4, 6][id] ?? 1) !== 0)
      .map((age): [string, unknown] => [`done:${id}:${formatDaysAgo(age)}`, 1]),
  ]),
  bookmarks: toStorage(['Mail', 'News', 'Recipes', 'Photos', 'Library', 'Maps'], (name, rank) => [
    [
      `link:${rank}`,
      {
        version: 1,
        key: `link:${rank}`,
        rank,
        name,
        hue: [255, 18, 150, 305, 45, 200][rank],
        url: `https://${name.toLowerCase()}.example.org/`,
      },
    ],
  ]),
  weather: { weather: { version: 1, place: LISBON } },
  chart: {
    'series:a': {
      version: 1,
      id: 'a',
      label: 'Habits',
      unit: 'done',
      points: toDailyPoints([3, 4, 2, 3, 1, 4, 4, 3, 4, 2, 3, 4, 4, 3]),
    },
    'series:b': { version: 1, id: 'b', label: 'Focus', unit: 'min', points: toDailyPoints(FOCUS_MINUTES) },
  },
};

const formatHoursAgo = (count: number) => new Date(NOW - count * 60 * MINUTE_MS).toISOString().slice(0, 19);

/** The WordPress REST responses that widgets get in their previews, by route. */
export const SAMPLE_SITE = {
  '/wp/v2/posts': [
    ['A week on the coast', 'Seven beaches, two ferries and one lost hat.'],
    ['Peach and basil galette', 'The crust is easier than it looks.'],
    ['What we read in spring', 'Five books worth lending.'],
  ].map(([title, excerpt], id) => ({
    id,
    title: { rendered: title },
    excerpt: { rendered: excerpt },
    modified_gmt: formatHoursAgo(2 + id * 25),
    _links: { self: [{ href: `https://example.org/wp-json/wp/v2/posts/${id}` }] },
  })),
  '/wp/v2/comments': ['Lovely pictures!', 'Would plums work too?'].map((text, id) => ({
    id,
    content: { rendered: text },
    date_gmt: formatHoursAgo(1 + id),
  })),
};
