// Guesses which parts of a widget's data mean something to its user. No widget has to describe its data.

import type { Json } from '../../common/json.ts';
import { tryParseJson } from '../../common/json.ts';
import { toLabel } from '../../forms/values.ts';

export type JsonObject = { [key: string]: Json };

/** The fields that say what an item is, best first. */
const HEADLINE_FIELDS = ['title', 'text', 'name', 'label', 'content', 'body', 'note', 'task', 'url', 'city'];
/** Fields that a widget keeps for itself. */
const INTERNAL_FIELD =
  /^_|^(v|version|schema|id|uuid|rank|order|index|revision|parent|writer|timestamp|created|updated|modified|wordCount)$|(Id|_id|Version|Type)$|^(created|updated|edited|modified|saved|fetched)(At|_at)$/;
const DAY = /^\d{4}-\d\d-\d\d$/;
/** Numbers in this range are taken for milliseconds since 1970: the years 2001 to 2096. */
const TIME_RANGE = [1e12, 4e12] as const;
/** Deeper data is not taken apart, so that no value can overflow the stack. */
export const MAX_DEPTH = 12;

export function isObject(value: Json | undefined): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isInternalField(name: string): boolean {
  return INTERNAL_FIELD.test(name);
}

/** Returns the object or list that a string holds as JSON, as in `localStorage`, or else the value itself. */
export function unwrap(value: Json | undefined): Json | undefined {
  return typeof value === 'string' && /^[[{]/.test(value) ? (tryParseJson(value) ?? value) : value;
}

/** Returns the name of the field that says what an object is, such as the text of a to-do. */
export function findHeadlineField(object: JsonObject): string | undefined {
  return HEADLINE_FIELDS.find((name) => typeof object[name] === 'string' && object[name] !== '');
}

/** Turns a key such as `done:k3x9a1:2030-01-31` into words, without the parts that are ids. It may be empty. */
export function describeKey(key: string): string {
  const words = key.split(/[:/]/).flatMap((part) => {
    if (DAY.test(part)) return [formatDate(part)];
    return isId(part) || part === '' ? [] : [toLabel(part.replaceAll('.', ' '))];
  });
  return words.join(', ');
}

function isId(text: string): boolean {
  return (
    /^-?[\d.]+$|^v\d+$/.test(text) || (text.length >= 8 && /^[\w.-]+$/.test(text) && /\d\D*\d/.test(text))
  );
}

function formatDate(day: string): string {
  const date = new Date(`${day}T00:00`);
  return Number.isNaN(date.getTime()) ? day : date.toLocaleDateString('en', { dateStyle: 'medium' });
}

/** Writes any value as one text, without braces, quotes or internal fields. */
export function describeValue(wrapped: Json | undefined, depth = 0): string {
  const value = unwrap(wrapped);
  if (value === undefined || value === null) return '';
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'string') return describeText(value);
  if (typeof value === 'number') {
    const isTime = value >= TIME_RANGE[0] && value < TIME_RANGE[1];
    return isTime
      ? new Date(value).toLocaleString('en', { dateStyle: 'medium', timeStyle: 'short' })
      : String(value);
  }
  if (depth > MAX_DEPTH) return '…';
  const parts = Array.isArray(value)
    ? value.map((item) => describeValue(item, depth + 1))
    : describeFields(value, depth);
  return parts.filter(Boolean).join(Array.isArray(value) ? ', ' : ' · ');
}

/** Describes each field that has something to say, with the headline first. */
export function describeFields(object: JsonObject, depth = 0): string[] {
  const headline = findHeadlineField(object);
  const others = Object.entries(object).flatMap(([name, value]) => {
    if (name === headline || isInternalField(name) || value === false) return [];
    const [label, text] = [describeKey(name), describeValue(value, depth + 1)];
    if (!text) return [];
    if (!label) return [text];
    return [value === true ? label : `${label}: ${text}`];
  });
  return headline ? [describeValue(object[headline], depth + 1), ...others] : others;
}

function describeText(text: string): string {
  if (DAY.test(text)) return formatDate(text);
  if (/^data:[\w/+.-]+[;,]/.test(text)) return text.startsWith('data:image/') ? '(a picture)' : '(a file)';
  return text;
}

/** Finds the words in JSON that was cut short, and so cannot be parsed. Other text is returned as it is. */
export function extractWords(text: string): string {
  if (!/^["[{]/.test(text)) return text;
  const words: string[] = [];
  let field = '';
  for (const [, escaped = '', colon] of text.matchAll(/"([^"\\]*(?:\\.[^"\\]*)*)(?:"(\s*:)?|\\?$)/g)) {
    // The cut may have split an escape such as \u00e9.
    const value = String(tryParseJson(`"${escaped.replace(/\\u\w{0,3}$/, '')}"`) ?? escaped);
    if (colon) field = value;
    else if (!isInternalField(field))
      words.push(/^[[{]/.test(value) ? extractWords(value) : describeText(value));
  }
  return words.filter(Boolean).join('\n') || text;
}
