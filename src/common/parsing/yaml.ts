// Import this on first use. In the bundled command, `import('yaml')` gives only a default export.
// The library takes quadratic time for its own error messages, and for its checks of repeated keys and of aliases.
import { type Document, isPair, isScalar, type Node, parseAllDocuments, parseDocument, visit } from 'yaml';
import type { Json } from '../json.ts';

export { stringify } from 'yaml';

const OPTIONS = { logLevel: 'error', uniqueKeys: false, prettyErrors: false } as const;
const MAX_KEY_DEPTH = 2;
const MAX_ALIASES = 1000;
const MAX_ALIASED_LENGTH = 1_000_000;

/** Throws at the first error. Its message is one line, with no period. */
export function parseYaml(source: string): Document {
  const text = source.replace(/\r(?!\n)/g, '\n');
  const document = parseDocument(text, OPTIONS);
  const problem = describeFirstError(text, [document]);
  if (problem) throw new Error(problem);
  assertUniqueKeys(text, document);
  assertShallowKeys(text, document);
  assertFewAliases(document);
  return document;
}

/** Returns the value of a document from `parseYaml`. The round trip throws on an alias that contains itself. */
export function toJson(document: Document): Json {
  return JSON.parse(JSON.stringify(document.toJS({ maxAliasCount: -1 }) ?? null));
}

/** Returns the first syntax error of a text, which may have several documents. */
export function findYamlError(text: string): string | undefined {
  return describeFirstError(text, parseAllDocuments(text, OPTIONS));
}

function describeFirstError(text: string, documents: Document[]): string | undefined {
  const [error] = documents.flatMap(({ errors }) => errors);
  return error && `${error.message.split('\n')[0]} ${describePosition(text, error.pos[0])}`;
}

function describePosition(text: string, offset: number): string {
  const lines = text.slice(0, offset).split('\n');
  return `at line ${lines.length}, column ${(lines.at(-1) ?? '').length + 1}`;
}

function assertUniqueKeys(text: string, document: Document): void {
  visit(document, {
    Map(_key, { items }) {
      const seen = new Set<string>();
      for (const { key } of items) {
        if (!isScalar(key)) continue;
        const name = String(key.value);
        if (seen.has(name))
          throw new Error(`It has the key "${name}" twice, ${describePosition(text, getRange(key)[0])}`);
        seen.add(name);
      }
    },
  });
}

/** An unquoted `{{name}}` has a map as its key. The time to read keys within keys doubles with each level. */
function assertShallowKeys(text: string, document: Document): void {
  visit(document, {
    Collection(_key, node, path) {
      const ancestors = [...path, node];
      const keys = ancestors.filter((each, index) => isPair(each) && each.key === ancestors[index + 1]);
      if (keys.length > MAX_KEY_DEPTH)
        throw new Error(`Its keys nest too deeply ${describePosition(text, getRange(node)[0])}`);
    },
  });
}

/** Aliases of aliases multiply, so a few lines can stand for gigabytes. */
function assertFewAliases(document: Document): void {
  const anchors = new Map<string, Node>();
  const aliases: { offset: number; length: number }[] = [];
  let total = 0;
  visit(document, {
    Value(_key, node) {
      if (node.anchor) anchors.set(node.anchor, node);
    },
    Alias(_key, alias) {
      const [start, end] = getRange(anchors.get(alias.source));
      const inner = aliases.filter(({ offset }) => offset >= start && offset < end);
      const length = inner.reduce((sum, each) => sum + each.length, end - start);
      aliases.push({ offset: getRange(alias)[0], length });
      total += length;
      if (aliases.length > MAX_ALIASES || total > MAX_ALIASED_LENGTH)
        throw new Error('Its aliases repeat too much. Use fewer of them');
    },
  });
}

const getRange = (node: Node | undefined): [start: number, end: number, ...number[]] => node?.range ?? [0, 0];
