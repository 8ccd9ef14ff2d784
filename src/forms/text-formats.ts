import type { TextFormat } from './form.ts';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const DOMAIN = /^(?=.{1,254}$)(\*\.)?[\p{L}\p{N}_-]{1,63}(\.[\p{L}\p{N}_-]{1,63})*\.?$/u;
const QUOTED = /"(\\.|[^"\\])*"|`[^`]*`/g;

/** Returns what the text should have been. Empty text counts as unset, and code may be anything. */
export function findUnmetFormat(format: TextFormat | undefined, text: string): string | undefined {
  if (text === '') return undefined;
  if (format === 'uuid' && !UUID.test(text)) return 'a UUID, such as 123e4567-e89b-42d3-a456-426614174000';
  if (format === 'domain' && !DOMAIN.test(text)) return 'a domain name, such as example.com';
  if (format === 'word' && /[\s,]/.test(text)) return 'one word, with no spaces or commas';
  if (format === 'identifier' && !/^\w+$/.test(text)) return 'letters, digits and _ only';
  if (format === 'expression' && !isClosed(text)) return 'an expression whose quotes and brackets are closed';
  return undefined;
}

function isClosed(expression: string): boolean {
  let depth = 0;
  for (const character of expression.replace(QUOTED, '')) {
    if (character === '(') depth++;
    if (character === '"' || character === '`' || (character === ')' && --depth < 0)) return false;
  }
  return depth === 0;
}
