import { EntityDecoder } from './entities.ts';
import { type Token, tokenize } from './tokens.ts';

export interface XmlElement {
  /** In lower case. A known namespace has its usual prefix, whichever one the file gave it. */
  name: string;
  attributes: Map<string, string>;
  children: (XmlElement | string)[];
  parent?: XmlElement;
  /** True if the file ends inside this element. */
  isCutOff?: boolean;
}

/** Elements below this depth become siblings, which bounds every walk up or down the tree. */
const MAX_DEPTH = 40;

const PREFIXES: [RegExp, string][] = [
  [/^(www\.w3\.org\/2005\/atom|purl\.org\/atom\/ns)/, 'atom:'],
  [/^purl\.org\/rss\/1\.0\/modules\/content/, 'content:'],
  [/^(purl\.org\/rss\/1\.0\/?$|my\.netscape\.com\/rdf|backend\.userland\.com\/rss)/, ''],
  [/^purl\.org\/dc\/elements/, 'dc:'],
  [/^purl\.org\/dc\/terms/, 'dcterms:'],
  [/^search\.yahoo\.com\/mrss/, 'media:'],
  [/^www\.itunes\.com\/dtds\/podcast/, 'itunes:'],
  [/^www\.w3\.org\/1999\/xhtml/, 'xhtml:'],
];
/** HTML that was pasted into a feed without escaping does not close these. */
const VOID_ELEMENTS = new Set(['br', 'hr', 'img', 'wbr']);
/** One of these before the root means a web page. A server's warning, such as `<br><b>Notice</b>`, has none. */
const PAGE_ELEMENTS = new Set(['html', 'head', 'body', 'meta', 'title']);

interface OpenElement {
  element: XmlElement;
  tagName: string;
  /** The usual prefix for each one that this element declares, or `undefined` for an unknown namespace. */
  prefixes?: Map<string, string | undefined>;
}

export const getLocalName = (name: string): string => name.slice(name.indexOf(':') + 1);

function findUsualPrefix(namespace: string): string | undefined {
  const address = namespace.toLowerCase().replace(/^\s*https?:\/\//, '');
  return PREFIXES.find(([pattern]) => pattern.test(address))?.[1];
}

function openElement(
  { name: tagName, attributes }: Extract<Token, { type: 'start' }>,
  ancestors: OpenElement[],
  entities: EntityDecoder,
): OpenElement {
  let prefixes: OpenElement['prefixes'];
  for (const [name, raw] of attributes) {
    const value = entities.decode(raw);
    attributes.set(name, value);
    if (name !== 'xmlns' && !name.startsWith('xmlns:')) continue;
    prefixes ??= new Map();
    prefixes.set(name.slice('xmlns:'.length), findUsualPrefix(value));
  }
  const written = tagName.slice(0, Math.max(0, tagName.indexOf(':')));
  const scope = prefixes?.has(written)
    ? prefixes
    : ancestors.findLast((ancestor) => ancestor.prefixes?.has(written))?.prefixes;
  const usual = scope?.get(written);
  const name = usual === undefined ? tagName : usual + getLocalName(tagName);
  return {
    element: { name, attributes, children: [], parent: ancestors.at(-1)?.element },
    tagName,
    prefixes,
  };
}

/**
 * Returns the first element that has one of these local names, ignoring whatever surrounds it. Returns
 * `undefined` for a web page or any other kind of file.
 */
export function parseXml(source: string, rootNames: string[]): XmlElement | undefined {
  const entities = new EntityDecoder();
  const stack: OpenElement[] = [];
  let root: XmlElement | undefined;

  for (const token of tokenize(source, 'xml')) {
    const siblings = stack.at(-1)?.element.children;
    if (token.type === 'entity') entities.declare(token.name, token.text);
    else if (token.type === 'start') {
      if (!root && PAGE_ELEMENTS.has(token.name)) return undefined;
      if (!root && !rootNames.includes(getLocalName(token.name))) continue;
      const opened = openElement(token, stack, entities);
      root ??= opened.element;
      siblings?.push(opened.element);
      if (!token.isEmpty && !VOID_ELEMENTS.has(token.name) && stack.length < MAX_DEPTH) stack.push(opened);
    } else if (token.type === 'end') {
      const index = stack.findLastIndex(({ tagName }) => tagName === token.name);
      if (index >= 0) stack.length = index;
    } else siblings?.push(token.type === 'cdata' ? token.text : entities.decode(token.text));
    if (root && stack.length === 0) break;
  }
  for (const { element } of stack) element.isCutOff = true;
  return root;
}

/** Returns the children that have one of these names, those with the first name first. */
export const findChildren = ({ children }: XmlElement, names: string[]): XmlElement[] =>
  names.flatMap((name) =>
    children.filter((child): child is XmlElement => typeof child !== 'string' && child.name === name),
  );

/** Returns the matching descendants in the file's order. It looks inside a match only if `isNested` is set. */
export function findDescendants(root: XmlElement, names: string[], isNested = false): XmlElement[] {
  const found: XmlElement[] = [];
  function visit(node: XmlElement | string): void {
    if (typeof node === 'string') return;
    const isMatch = names.includes(node.name);
    if (isMatch) found.push(node);
    if (!isMatch || isNested) node.children.forEach(visit);
  }
  root.children.forEach(visit);
  return found;
}

/** Returns the text directly inside an element. */
export const getOwnText = ({ children }: XmlElement): string =>
  children
    .filter((child) => typeof child === 'string')
    .join('')
    .trim();
