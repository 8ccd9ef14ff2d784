import { readFileSync } from 'node:fs';
import { openDatabase } from '../../src/store/open-database.ts';

// The samples are what a release stored. They are never rewritten: a new format gets a new sample.
export const sample = (name) => readFileSync(new URL(`samples/${name}`, import.meta.url));

export async function fillBrowser(name) {
  const stored = JSON.parse(sample(name), (key, value) => (key === 'content' ? new Blob([value]) : value));
  Object.assign(localStorage, stored.localStorage);
  const [database] = await openDatabase('deskshop', []);
  await database.write(Object.entries(stored.indexedDB));
  return database;
}
