// What the model is shown of anything that the user did not write to it.
import { isRecord } from '../../common/json.ts';
import { HIDDEN } from '../extensions/secrets.ts';

export const MAX_DATA_LENGTH = 24_000;

const SECRET_NAME = /token(?!s)|secret|passw|api.?key|[_-]key$|authorization|cookie|signature/i;
/** Services such as Slack put a key in the path of an address. */
const SECRET_SEGMENT = /(?<=\/)(?=[^/]*\d)[\w:-]{20,}(?=\/|$)/g;

/** Returns a text's beginning, and says how much is left out. */
export function excerpt(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  // Some providers refuse half of a surrogate pair.
  const start = text.slice(0, maxLength).replace(/[\ud800-\udbff]$/, '');
  return `${start}… [${text.length - start.length} more characters left out]`;
}

/** Marks a tool's result or a feed as data, and limits its size. Nothing in it can close the mark. */
export function markAsData(value: unknown, maxLength = MAX_DATA_LENGTH): string {
  const text = typeof value === 'string' ? value : JSON.stringify(value ?? null);
  const content = excerpt(text, maxLength).replace(/<(?=[\s/]{0,9}untrusted-data)/gi, '&lt;');
  return `<untrusted-data>\n${content}\n</untrusted-data>`;
}

function hideInUrl(text: string): string {
  // Each part ends where the next begins, so a long text cannot make the pattern backtrack.
  const [, scheme, host = '', path = '', query = ''] =
    /^(https?:\/\/)([^/?\s]*)(\/[^?\s]*)?(\?\S*)?$/.exec(text) ?? [];
  if (!scheme) return text;
  const hiddenQuery = query.replace(/(?<=^\?|&)([^=&]*)=[^&]*/g, (pair, name: string) =>
    SECRET_NAME.test(name) || /^(key|appid|auth|sig)$/i.test(name) ? `${name}=${HIDDEN}` : pair,
  );
  return scheme + host.replace(/^.*@/, `${HIDDEN}@`) + path.replace(SECRET_SEGMENT, HIDDEN) + hiddenQuery;
}

/** Secrets belong in credentials, but people also paste them into definitions. This hides what looks like one. */
export function hideSecrets(value: unknown, name = ''): unknown {
  if (typeof value === 'string') return SECRET_NAME.test(name) ? HIDDEN : hideInUrl(value);
  if (Array.isArray(value)) return value.map((each) => hideSecrets(each, name));
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).map(([key, each]) => [
    key,
    hideSecrets(each, SECRET_NAME.test(name) ? name : key),
  ]);
  return Object.fromEntries(entries);
}
