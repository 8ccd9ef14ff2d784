/**
 * Splits XML or HTML into tags and text. The browser's XML parser stops at the first mistake, and many feeds
 * have one. This accepts any input, and only moves forward, so its time is linear.
 */

/** Names are in lower case. Text and attribute values still hold their entities. */
export type Token =
  | { type: 'start'; name: string; attributes: Map<string, string>; isEmpty: boolean }
  | { type: 'end'; name: string }
  | { type: 'text' | 'cdata'; text: string }
  | { type: 'entity'; name: string; text: string };

/** The token at some position, unless it is a comment or the like, and where the next one starts. */
interface Step {
  token?: Token;
  end: number;
}

/** A podcast's feed of 10 MiB has about a fifth of this many tags and attributes. */
const MAX_PARTS = 1_000_000;

const MARKUP_START = /<(?:\/?[a-z_][\w:.-]*(?=[\s/>])|!--|!\[CDATA\[|![a-z[]|\?)/gi;
const ATTRIBUTE = /[\s/=]*(?:([^\s<>/=]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s<>]*)))?)?/y;
const ENTITY = /<!ENTITY\s+([\w.-]+)\s+(?:"([^"]*)"|'([^']*)')\s*>/y;
/** A doctype is left at its `[`, so that the declarations inside it are read one by one. */
const DECLARATION = /<(?:\?[^<>]*|!\[?[^<>[]*)[>[]?/y;
const RAW_TEXT_ENDS = new Map([
  ['script', /<\/script/gi],
  ['style', /<\/style/gi],
]);

function matchFrom(pattern: RegExp, source: string, position: number): RegExpExecArray | null {
  pattern.lastIndex = position;
  return pattern.exec(source);
}

function findOrEnd(source: string, text: string, position: number): number {
  const index = source.indexOf(text, position);
  return index < 0 ? source.length : index;
}

function readTag(source: string, start: number, opening: string, countPart: () => void): Step {
  const attributes = new Map<string, string>();
  let end = start + opening.length;
  let isEmpty = false;
  for (;;) {
    const [all = '', name, double, single, bare] = matchFrom(ATTRIBUTE, source, end) ?? [];
    end += all.length;
    if (!name) {
      isEmpty = all.endsWith('/');
      break;
    }
    countPart();
    attributes.set(name.toLowerCase(), double ?? single ?? bare ?? '');
  }
  // What never closes, as in `x<y and so on`, was not a tag.
  if (source[end] !== '>') return { token: { type: 'text', text: source.slice(start, end) }, end };
  const name = opening.replace(/^<\/?/, '').toLowerCase();
  const token: Token =
    opening[1] === '/' ? { type: 'end', name } : { type: 'start', name, attributes, isEmpty };
  return { token, end: end + 1 };
}

/** Reads what starts with `<!` or `<?`. */
function readSpecial(source: string, start: number, opening: string): Step {
  const inside = start + opening.length;
  if (opening === '<!--') return { end: findOrEnd(source, '-->', inside) + '-->'.length };
  if (opening.toUpperCase() === '<![CDATA[') {
    const end = findOrEnd(source, ']]>', inside);
    return { token: { type: 'cdata', text: source.slice(inside, end) }, end: end + ']]>'.length };
  }
  const [all = '', name, double, single] =
    matchFrom(ENTITY, source, start) ?? matchFrom(DECLARATION, source, start) ?? [];
  const end = start + all.length;
  return name ? { token: { type: 'entity', name, text: double ?? single ?? '' }, end } : { end };
}

/** In HTML, the contents of scripts and styles are left out. */
export function* tokenize(source: string, language: 'xml' | 'html'): Generator<Token> {
  let parts = 0;
  function countPart(): void {
    if (++parts > MAX_PARTS) throw new Error('The file has over a million tags and attributes.');
  }

  for (let position = 0; position < source.length; ) {
    const match = matchFrom(MARKUP_START, source, position);
    const start = match?.index ?? source.length;
    if (start > position) yield { type: 'text', text: source.slice(position, start) };
    if (!match) return;
    countPart();
    const [opening] = match;
    const { token, end } = /^<[!?]/.test(opening)
      ? readSpecial(source, start, opening)
      : readTag(source, start, opening, countPart);
    if (token) yield token;
    const rawTextEnd =
      language === 'html' && token?.type === 'start' && !token.isEmpty && RAW_TEXT_ENDS.get(token.name);
    position = rawTextEnd ? (matchFrom(rawTextEnd, source, end)?.index ?? source.length) : end;
  }
}
