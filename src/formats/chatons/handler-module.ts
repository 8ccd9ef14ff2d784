import { type AnyNode, type Program, parse } from 'acorn';

/** A module that a script loads. */
export interface Dependency {
  /** For a computed name, the part before the first variable. */
  specifier: string;
  isComputed: boolean;
  /** True for an `import` or `export` statement. The script cannot load if that file is missing. */
  isStatic: boolean;
}

/** What one of a handler's scripts says about itself, without being run. */
export interface HandlerModule {
  dependencies: Dependency[];
  /** Present for a CommonJS script: the names that an ES module can import from it. */
  commonJsExports?: string[];
  /** The strings that are a URL or begin with one. */
  urls: string[];
  usesFetch: boolean;
  usesBuffer: boolean;
}

/** Bundlers rename `require` to `__require` or `require2`. */
const LOADER_NAME = /^(_*require\d*|(module\.require|process\.getBuiltinModule))$/;

/** Like Node, this takes a script for CommonJS unless it has syntax that only an ES module may have. */
function parseScript(source: string, path: string): Program {
  const parseAsModule = (): Program => parse(source, { ecmaVersion: 'latest', sourceType: 'module' });
  if (/\.mjs$/i.test(path)) return parseAsModule();
  try {
    return parse(source, { ecmaVersion: 'latest', sourceType: 'script', allowReturnOutsideFunction: true });
  } catch (error) {
    if (/\.cjs$/i.test(path)) throw error;
    return parseAsModule();
  }
}

function listNodes(program: Program): AnyNode[] {
  const nodes: AnyNode[] = [program];
  for (const node of nodes)
    for (const child of Object.values(node).flat()) if (typeof child?.type === 'string') nodes.push(child);
  return nodes.sort((a, b) => a.start - b.start);
}

/** Returns the name of a variable or a property, such as `module.exports`. */
function getName(node: AnyNode): string {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'Literal') return String(node.value);
  return node.type === 'MemberExpression' ? `${getName(node.object)}.${getName(node.property)}` : '';
}

/** Returns as much of the start of a string expression as is known. */
function readString(node: AnyNode | undefined): { text: string; isComputed: boolean } {
  if (node?.type === 'Literal' && typeof node.value === 'string')
    return { text: node.value, isComputed: false };
  if (node?.type === 'TemplateLiteral')
    return { text: node.quasis[0]?.value.cooked ?? '', isComputed: node.expressions.length > 0 };
  return { text: node?.type === 'BinaryExpression' ? readString(node.left).text : '', isComputed: true };
}

function findDependency(node: AnyNode): Dependency[] {
  const isLoaderCall =
    node.type === 'CallExpression' && node.arguments.length === 1 && LOADER_NAME.test(getName(node.callee));
  const source = isLoaderCall ? node.arguments[0] : 'source' in node && node.source;
  const { text, isComputed } = readString(source || undefined);
  return text ? [{ specifier: text, isComputed, isStatic: node.type.endsWith('Declaration') }] : [];
}

function findExports(node: AnyNode): string[] {
  if (node.type === 'CallExpression' && getName(node.callee) === 'Object.defineProperty') {
    const [target, key] = node.arguments;
    return target && /^(module\.)?exports$/.test(getName(target)) ? [readString(key).text] : [];
  }
  if (node.type !== 'AssignmentExpression') return [];
  const target = getName(node.left);
  if (target === 'module.exports' && node.right.type === 'ObjectExpression')
    return node.right.properties.flatMap((each) => (each.type === 'Property' ? [getName(each.key)] : []));
  return target.match(/^(?:module\.)?exports\.([^.]+)$/)?.slice(1) ?? [];
}

function findUrl(node: AnyNode): string[] {
  if (node.type !== 'Literal' && node.type !== 'TemplateLiteral') return [];
  const { text, isComputed } = readString(node);
  // A variable could continue the host name, unless a slash has ended it.
  return (isComputed ? /^https:\/\/\S[^\s/]*\/\S*$/ : /^https:\/\/\S+$/).test(text) ? [text] : [];
}

/** Throws if the script has a syntax error. */
export function readHandlerModule(source: string, path: string): HandlerModule {
  const program = parseScript(source, path);
  const nodes = listNodes(program);
  const exported = new Set(nodes.flatMap(findExports).filter((name) => name && name !== 'default'));
  return {
    dependencies: nodes.flatMap(findDependency),
    ...(program.sourceType === 'script' && { commonJsExports: [...exported] }),
    urls: nodes.flatMap(findUrl),
    usesFetch: nodes.some((node) => node.type === 'Identifier' && node.name === 'fetch'),
    usesBuffer: nodes.some((node) => node.type === 'MemberExpression' && getName(node.object) === 'Buffer'),
  };
}
