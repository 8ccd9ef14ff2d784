import type { Json } from '../../../common/json.ts';
import type { FormValues } from '../../../forms/values.ts';
import { HIDDEN_SECRET, type SchemaObject } from '../../../protocol/limacharlie.ts';
import { mapValues } from './check-values.ts';

/** A shorter secret is hidden only where it stands alone, or it would garble every word. */
const MIN_EMBEDDED_LENGTH = 4;
const MAX_DEPTH = 100;

export function listSecrets(form: SchemaObject, values: FormValues): string[] {
  const secrets = new Set<string>();
  mapValues(form, values, ({ type }, value) => {
    if (type === 'secret' && typeof value === 'string' && value !== '') secrets.add(value);
    return value;
  });
  return [...secrets];
}

/** Hides secrets in what an extension sent, also where it has quoted one as JSON, in a URL or in Base64. */
export function hideSecrets<T extends Json>(value: T, secrets: string[]): T {
  const spellings = secrets
    .filter((secret) => secret.length >= MIN_EMBEDDED_LENGTH)
    .flatMap((secret) => [
      secret,
      JSON.stringify(secret).slice(1, -1),
      encodeURIComponent(Buffer.from(secret).toString()),
      Buffer.from(secret).toString('base64'),
    ])
    .sort((a, b) => b.length - a.length);
  const hideIn = (text: string): string =>
    secrets.includes(text)
      ? HIDDEN_SECRET
      : spellings.reduce((rest, spelling) => rest.replaceAll(spelling, HIDDEN_SECRET), text);

  function visit(item: Json, depth: number): Json {
    if (typeof item === 'string') return hideIn(item);
    if (typeof item === 'number') return spellings.includes(String(item)) ? HIDDEN_SECRET : item;
    if (typeof item !== 'object' || item === null) return item;
    if (depth > MAX_DEPTH) return '[nested too deeply]';
    if (Array.isArray(item)) return item.map((each) => visit(each, depth + 1));
    return Object.fromEntries(
      Object.entries(item).map(([key, each]) => [hideIn(key), visit(each, depth + 1)]),
    );
  }
  return visit(value, 0) as T;
}
