// StickerNest's widgets put some fields into `innerHTML`, attributes and inline handlers, and escape others. Entities
// would show as such in the escaped ones, and a handler decodes them. So each character that could mean something is
// replaced by one that looks like it and means nothing.

const LOOKALIKES: Record<string, string> = { '<': '‹', '>': '›', '"': '”', "'": '’', '`': 'ˋ', '\\': '∖' };
const OPENING_QUOTES: Record<string, string> = { '"': '“', "'": '‘' };
/** It has no width, and keeps `&` from starting an entity and `$` a template's expression. */
const WORD_JOINER = '\u2060';
const MULTILINE_FIELDS = ['text', 'bio', 'content'];

/** Undoes forms such as the wide `＜`, which `normalize` in a widget would turn into the real character. */
function toPlainForm(character: string): string {
  const plain = character.normalize('NFKD');
  return /[<>"'`\\&$]/.test(plain) ? plain : character;
}

/** Returns text that reads the same, and stays text whether or not a widget escapes it. */
export function toSafeText(text: string): string {
  return text
    .replace(/\P{ASCII}/gu, toPlainForm)
    .replace(/(?<=^|[\s([])["'](?=\S)/g, (quote) => OPENING_QUOTES[quote] ?? '')
    .replace(/[<>"'`\\]/g, (character) => LOOKALIKES[character] ?? '')
    .replace(/(?:&(?![\s\d])|\$(?=[{\P{ASCII}]|$))(?!\u2060)/gu, (character) => character + WORD_JOINER);
}

/** Applies `toSafeText` to every string and key, so that no field can be forgotten. */
export function toSafeData<Value>(value: Value, field = ''): Value {
  if (typeof value === 'string')
    return toSafeText(MULTILINE_FIELDS.includes(field) ? value : value.replace(/[\r\n]+/g, ' ')) as Value;
  if (Array.isArray(value)) return value.map((each) => toSafeData(each)) as Value;
  if (typeof value !== 'object' || value === null) return value;
  const entries = Object.entries(value).map(([key, each]) => [toSafeText(key), toSafeData(each, key)]);
  return Object.fromEntries(entries) as Value;
}
