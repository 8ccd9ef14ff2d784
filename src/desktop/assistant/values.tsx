import type { JSX } from 'preact';
import { isRecord } from '../../common/json.ts';

const MAX_LINE_LENGTH = 70;
/** These could hide or reorder a part of what the user is asked to approve. */
const INVISIBLE = /(?![\n\t\u200c\u200d])[\p{Cc}\p{Cf}]/gu;

function toText(value: unknown): string {
  const line = JSON.stringify(value ?? null);
  const json = line.length > MAX_LINE_LENGTH ? JSON.stringify(value, null, 2) : line;
  const text = typeof value === 'string' && value ? value : json;
  return text.replace(INVISIBLE, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}

/** Each file gets an entry of its own, because code is unreadable inside JSON. */
function listEntries(values: unknown): [string, unknown][] {
  if (!isRecord(values)) return [['input', values]];
  return Object.entries(values).flatMap(([key, value]): [string, unknown][] =>
    key === 'files' && isRecord(value) ? Object.entries(value) : [[key, value]],
  );
}

/** Shows arguments or a definition in full. */
export function Values({ values }: { values: unknown }): JSX.Element | null {
  const entries = listEntries(values);
  if (entries.length === 0) return null;
  return (
    <dl class="ds-assistant-values" tabIndex={0}>
      {entries.map(([key, value], index) => (
        <div key={index}>
          <dt>{toText(key)}</dt>
          <dd>{toText(value)}</dd>
        </div>
      ))}
    </dl>
  );
}
