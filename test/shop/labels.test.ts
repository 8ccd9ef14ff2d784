import { expect, test } from 'vitest';
import { formatDuration } from '../../src/shop/labels.ts';
import { formatAge, formatBytes } from '../../src/ui/format.ts';

test('formats sizes', () => {
  expect([0, 1, 1536, 140_979, 10 * 2 ** 20].map(formatBytes)).toEqual([
    '0 bytes',
    '1 byte',
    '1.5 KB',
    '138 KB',
    '10 MB',
  ]);
});

test('formats ages, including a time in the future', () => {
  expect([-5, 1, 59, 60 * 25, 60 * 72].map((minutes) => formatAge(0, minutes * 60_000))).toEqual([
    'just now',
    '1 minute ago',
    '59 minutes ago',
    '25 hours ago',
    '3 days ago',
  ]);
});

test('formats durations', () => {
  expect([0, 59, 90, 3590, 3900].map(formatDuration)).toEqual(['0 s', '59 s', '2 min', '1 h', '1 h 5 min']);
});
