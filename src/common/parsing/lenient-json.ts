import { type Node, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { DeskshopError } from '../errors.ts';
import type { Json } from '../json.ts';
import { decodeText, decodeUtf8 } from '../text.ts';

/** A quote or comment that never closes takes all the rest, or each later one would search it again. */
const TOKEN =
  /"(?:[^"\\“”]|\\.)*[“”](?=\s*:\s*["“„])|"(?:[^"\\]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[“„”].*?[“”"](?=\s*(?:[:,}\]]|$))|‘.*?’(?=\s*(?:[:,}\]]|$))|\/\/.*|\/\*[\s\S]*?\*\/|#.*|-?\d[\w.+-]*|[A-Za-z_$][\w$-]*(\s*:)?|[^\S\n]|[\p{Cf}\p{Cc}]|(["'“„”‘]|\/\*)[\s\S]*/gmu;

/** Longer text is not repaired, because it was not typed by hand. */
const MAX_REPAIRED_LENGTH = 32_000;

const PROBLEMS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  CommaExpected: 'a comma is missing before this',
  ColonExpected: 'a colon is missing after the name',
  ValueExpected: 'a value is missing',
  PropertyNameExpected: 'a name in double quotes is expected here',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'something follows the end of the JSON',
  UnexpectedEndOfString: 'a closing quote is missing',
  UnexpectedEndOfComment: 'a comment is not closed',
  InvalidSymbol: 'text needs double quotes around it',
};

function requote(token: string): string {
  const inside = token.slice(1, -1).replace(/\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4}|')|["\\\t]/g, (match) => {
    if (match === "\\'") return "'";
    return match.length === 1 ? JSON.stringify(match).slice(1, -1) : match;
  });
  return `"${inside}"`;
}

/** Repairs unambiguous mistakes: other quotes, bare names, lone backslashes and invisible characters. */
function repair(text: string): string {
  return text.replace(TOKEN, (token, colon?: string, unclosed?: string) => {
    if (unclosed) return token;
    if (/^["'“„”‘]/.test(token)) return requote(token);
    if (/^[/\d\n-]/.test(token)) return token;
    if (colon) return `"${token.slice(0, -colon.length)}"${colon}`;
    if (/^(true|false|null|none)$/i.test(token)) return token.toLowerCase().replace('none', 'null');
    return /^[\w$]/.test(token) ? token : ' ';
  });
}

function parse(text: string): { text: string; tree?: Node; error?: ParseError } {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  return { text, tree, error: errors[0] };
}

function getLineNumber(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

/** A fast path: text that is formatted exactly as by `JSON.stringify` cannot have duplicate keys. */
function parseIfCanonical(text: string, asText?: RegExp): Json | undefined {
  try {
    const json: Json = JSON.parse(text);
    const needsSpelling = Object.entries(json ?? {}).some(
      ([key, value]) => typeof value === 'number' && asText?.test(key),
    );
    return !needsSpelling && JSON.stringify(json, null, 2) === text.trimEnd() ? json : undefined;
  } catch {
    return undefined;
  }
}

/** Returns the text of a hand-written file, with `\n` between its lines, and no code fence around it. */
export function decodeSourceText(bytes: Uint8Array, fileName: string): string {
  const decoded = decodeText(bytes);
  if (decoded) return decoded.text.replace(/\r+\n?/g, '\n').replace(/^```\w*$/gm, '');
  const text = decodeUtf8(bytes);
  const line = getLineNumber(text, text.indexOf('\ufffd'));
  throw new DeskshopError(
    'invalid_manifest',
    `${fileName}, line ${line}: the text is not UTF-8, and its encoding cannot be detected. Save it as UTF-8.`,
  );
}

/**
 * Reads JSON as people type it and editors save it. Throws `invalid_manifest` with the line and the fix. A
 * number under one of the top-level keys `asText` is returned as the text that was typed, so that 1.10 is not
 * 1.1.
 */
export function parseLenientJson(bytes: Uint8Array, fileName: string, asText?: RegExp): Json {
  const source = decodeSourceText(bytes, fileName);
  if (source.trim() === '') throw new DeskshopError('invalid_manifest', `${fileName} is empty.`);
  const canonical = parseIfCanonical(source, asText);
  if (canonical) return canonical;
  try {
    const first = parse(source);
    const { text, tree, error } =
      first.error && source.length <= MAX_REPAIRED_LENGTH ? parse(repair(source)) : first;
    const fail = (offset: number, problem: string): never => {
      const line = getLineNumber(text, offset);
      const excerpt = source.split('\n')[line - 1]?.trim().slice(0, 60);
      const message = `${fileName}, line ${line}: ${problem}${excerpt ? `: ${excerpt}` : '.'}`;
      throw new DeskshopError('invalid_manifest', message);
    };
    if (error || !tree) {
      const problem = error && PROBLEMS[printParseErrorCode(error.error)];
      return fail(error?.offset ?? 0, problem ?? 'this is not valid JSON');
    }

    const toValue = (node: Node): Json => {
      if (node.type === 'array') return (node.children ?? []).map(toValue);
      if (node.type !== 'object') return node.value;
      const members = new Map<string, Json>();
      for (const property of node.children ?? []) {
        const [{ value: key }, child] = property.children as [Node, Node];
        const keepsSpelling = node === tree && child.type === 'number' && asText?.test(key);
        const value = keepsSpelling ? text.slice(child.offset, child.offset + child.length) : toValue(child);
        if (members.has(key) && JSON.stringify(members.get(key)) !== JSON.stringify(value)) {
          fail(property.offset, `"${key}" is given twice, with different values. Keep one`);
        }
        members.set(key, value);
      }
      return Object.fromEntries(members);
    };
    return toValue(tree);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new DeskshopError('invalid_manifest', `${fileName} is nested too deeply to be read.`);
  }
}
