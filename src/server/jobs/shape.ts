// `pick` and `template`, which shape data with no model.

import { DeskshopError } from '../../common/errors.ts';
import { isRecord } from '../../common/json.ts';
import { shorten } from '../../common/shorten.ts';
import type { JobDefinition } from '../../protocol/jobs.ts';

const MAX_TEMPLATE_RESULT_LENGTH = 1_000_000;
/** Indenting can make JSON that nests deeply a hundred times as long. */
const MAX_INDENTED_LENGTH = 250_000;

/** A negative position counts from the end, and a list's `length` counts its items. */
function getChild(parent: unknown, step: string): unknown {
  if (isRecord(parent)) return Object.hasOwn(parent, step) ? parent[step] : undefined;
  if (!Array.isArray(parent)) return undefined;
  return step === 'length' ? parent.length : /^-?\d+$/.test(step) ? parent.at(Number(step)) : undefined;
}

/** Reads `a.b.0`, `$.a.b[0]` and `a["key.with.dots"]`. */
function splitPath(path: string): string[] {
  const steps = path.replace(/^\$(?=[.[]|$)/, '').matchAll(/\["([^"]*)"\]|[^.[\]]+/g);
  return [...steps].map(([step, quoted]) => quoted ?? step);
}

export function findPart(data: unknown, path: string): unknown {
  return splitPath(path).reduce(getChild, data);
}

function requirePart(data: unknown, path: string): unknown {
  return splitPath(path).reduce((parent, step) => {
    const child = getChild(parent, step);
    if (child !== undefined) return child;
    throw new DeskshopError(
      'not_found',
      `The data has no "${path}". In place of "${step}" ${describe(parent)}.`,
    );
  }, data);
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return `it has a list of ${value.length}`;
  const keys = isRecord(value) ? Object.keys(value) : [];
  return keys.length > 0 ? `it has ${shorten(keys.join(', '), 200)}` : 'it has nothing';
}

export function shapeData(
  data: unknown,
  { pick, template }: Pick<JobDefinition, 'pick' | 'template'>,
): unknown {
  const picked = pick ? requirePart(data, pick) : data;
  let length = 0;
  const fill = (_match: string, name: string): string => {
    const path = name.trim();
    const isWhole = path === 'value' && getChild(picked, path) === undefined;
    const text = toText(isWhole ? picked : requirePart(picked, path));
    length += text.length;
    if (length <= MAX_TEMPLATE_RESULT_LENGTH) return text;
    throw new DeskshopError('too_large', 'The template gives over 1 MB of text. Use smaller parts in it.');
  };
  return template ? template.replace(/\{\{([^{}]+)\}\}/g, fill) : picked;
}

export function toText(value: unknown): string {
  if (typeof value === 'string') return value;
  const compact = JSON.stringify(value ?? null);
  return compact.length > MAX_INDENTED_LENGTH ? compact : JSON.stringify(value ?? null, null, 2);
}
