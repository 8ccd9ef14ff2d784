import type { LiveSample } from '../live-sample.ts';
import { NOW } from '../samples.ts';

const HOUR_MS = 3_600_000;

/** Each feed's title, and its items' titles with their ages in hours. */
const FEEDS: Record<string, [string, Record<string, number>]> = {
  'https://science.example.org/feed': [
    'Field Notes',
    { 'Swifts can sleep on the wing, a tracking study finds': 0.4, 'How to read a tide table': 27 },
  ],
  'https://town.example.org/feed': [
    'Harbour Gazette',
    { 'The night ferry returns for the summer': 1.7, 'Library opens a room for borrowing tools': 22 },
  ],
  'https://kitchen.example.org/feed': [
    'Slow Kitchen',
    { 'Five things to do with too many tomatoes': 3.2, 'A loaf that needs no kneading': 50 },
  ],
  'https://code.example.org/feed': ['Small Programs', { 'A text editor in an afternoon': 20 }],
};

function toRss(url: string, title: string, ages: Record<string, number>): string {
  const items = Object.entries(ages).map(([headline, hours], index) => {
    const date = new Date(NOW - hours * HOUR_MS).toUTCString();
    return `<item><title>${headline}</title><link>${url}/${index}</link><pubDate>${date}</pubDate></item>`;
  });
  return `<rss version="2.0"><channel><title>${title}</title>${items.join('')}</channel></rss>`;
}

export default {
  settings: { feeds: Object.keys(FEEDS).map((address) => ({ address })) },
  replies: Object.fromEntries(
    Object.entries(FEEDS).map(([url, [title, ages]]) => [url, { body: toRss(url, title, ages) }]),
  ),
} satisfies LiveSample;
