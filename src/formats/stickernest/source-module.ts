import type { AnyNode, Program } from 'acorn';
import type { Files } from '../../bundle/bundle.ts';
import { LIMITS } from '../../bundle/limits.ts';
import { summarizeNames } from '../../bundle/paths.ts';
import { DeskshopError } from '../../common/errors.ts';
import { isRecord } from '../../common/json.ts';
import { decodeText, encodeUtf8 } from '../../common/text.ts';
import { parseModule } from '../syntax.ts';

const ARITHMETIC: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

/** Returns the initialisers of a module's constants, by name. */
function findConstants(program: Program): Map<string, AnyNode> {
  const constants = new Map<string, AnyNode>();
  for (const statement of program.body) {
    const node = statement.type === 'ExportNamedDeclaration' ? statement.declaration : statement;
    if (node?.type === 'ExportDefaultDeclaration') constants.set('default', node.declaration);
    if (node?.type !== 'VariableDeclaration') continue;
    for (const { id, init } of node.declarations)
      if (id.type === 'Identifier' && init) constants.set(id.name, init);
  }
  return constants;
}

/**
 * Evaluates constant expressions without running them. A pull request's code must not run on the machine that
 * packs it.
 */
function createEvaluator(
  constants: Map<string, AnyNode>,
  code: string,
  path: string,
): (node: AnyNode) => unknown {
  const getSource = (node: AnyNode): string => code.slice(node.start, node.end);
  const cache = new Map<AnyNode, unknown>();

  function throwNotConstant(node: AnyNode): never {
    const subject = `${path}, line ${node.loc?.start.line}: ${getSource(node).slice(0, 60)}`;
    throw new DeskshopError(
      'build_failed',
      `${subject} is not a constant of this file. Write its value out.`,
    );
  }

  function template(node: AnyNode & { type: 'TemplateLiteral' }, form: 'raw' | 'cooked'): string {
    const values = node.expressions.map((expression) => String(evaluate(expression)));
    return node.quasis.map(({ value }, index) => value[form] + (values[index] ?? '')).join('');
  }

  function compute(node: AnyNode): unknown {
    switch (node.type) {
      case 'Literal':
        return node.value;
      case 'TemplateLiteral':
        return template(node, 'cooked');
      case 'TaggedTemplateExpression':
        return getSource(node.tag) === 'String.raw' ? template(node.quasi, 'raw') : throwNotConstant(node);
      case 'Identifier':
        return node.name === 'undefined'
          ? undefined
          : evaluate(constants.get(node.name) ?? throwNotConstant(node));
      case 'UnaryExpression':
        return node.operator === '-' ? -Number(evaluate(node.argument)) : throwNotConstant(node);
      case 'BinaryExpression':
        return (ARITHMETIC[node.operator] ?? throwNotConstant(node))(
          evaluate(node.left) as number,
          evaluate(node.right) as number,
        );
      case 'ArrayExpression':
        return node.elements.flatMap((item) =>
          item?.type === 'SpreadElement' ? evaluate(item.argument) : [item && evaluate(item)],
        );
      case 'ObjectExpression':
        return Object.fromEntries(
          node.properties.flatMap((member) =>
            member.type === 'SpreadElement'
              ? Object.entries(Object(evaluate(member.argument)))
              : [[evaluateKey(member.key, member.computed), evaluate(member.value)]],
          ),
        );
      case 'MemberExpression': {
        const [object, key] = [Object(evaluate(node.object)), evaluateKey(node.property, node.computed)];
        return Object.hasOwn(object, key) ? object[key] : throwNotConstant(node);
      }
      case 'CallExpression':
        if (getSource(node.callee) !== 'JSON.stringify' || !node.arguments[0]) return throwNotConstant(node);
        return JSON.stringify(evaluate(node.arguments[0]));
      default:
        return throwNotConstant(node);
    }
  }

  const evaluateKey = (key: AnyNode, computed: boolean): string =>
    key.type === 'Identifier' && !computed ? key.name : String(evaluate(key));

  function evaluate(node: AnyNode): unknown {
    // A constant that is reached again while it is being evaluated refers to itself.
    if (cache.has(node)) return cache.get(node) === node ? throwNotConstant(node) : cache.get(node);
    cache.set(node, node);
    const value = compute(node);
    if (Object(value).length > LIMITS.unpackedBytes) {
      throw new DeskshopError('too_large', `${path}, line ${node.loc?.start.line}: this value is too large.`);
    }
    cache.set(node, value);
    return value;
  }
  return evaluate;
}

/** Returns the `manifest` and `html` of the widget object, or else the constants that are named like them. */
function findManifestAndHtml(constants: Map<string, AnyNode>): (AnyNode | undefined)[] {
  const members = [...constants.values()].flatMap((node) =>
    node.type === 'ObjectExpression' ? node.properties : [],
  );
  return ['manifest', 'html'].map((name) => {
    const member = members.find(
      (candidate) =>
        candidate.type === 'Property' && candidate.key.type === 'Identifier' && candidate.key.name === name,
    );
    if (member?.type === 'Property') return member.value;
    return [...constants].find(([key]) => key.toLowerCase().endsWith(name))?.[1];
  });
}

/** Creates a bundle's files from a TypeScript module that exports a manifest and its HTML. */
export function fromSourceModule(files: Files): Files | undefined {
  const modules = [...files]
    .filter(([path]) => /^[^/]+(?<!\.d|\.test|\.spec)\.m?[jt]s$/i.test(path))
    .map(([path, bytes]) => ({ path, source: decodeText(bytes)?.text ?? '' }))
    .filter(
      ({ source }) =>
        /manifest\b[^=\n]*=\s*\{|\bmanifest:\s*\{/i.test(source) && /html\b[^=\n]*[=:]/i.test(source),
    );
  if (modules.length > 1) {
    const names = summarizeNames(modules.map(({ path }) => path));
    throw new DeskshopError(
      'missing_manifest',
      `There is more than one widget here: ${names}. Pack each by itself.`,
    );
  }
  const [module] = modules;
  if (!module) return undefined;

  const { code, program } = parseModule(module.source, module.path);
  const constants = findConstants(program);
  const evaluate = createEvaluator(constants, code, module.path);
  const [manifest, html] = findManifestAndHtml(constants).map((node) => node && evaluate(node));
  if (!isRecord(manifest) || typeof html !== 'string') return undefined;
  const fields = { kind: '2d', ...manifest, entry: 'index.html' };
  return new Map([
    ...[...files].filter(([path]) => path !== module.path),
    ['manifest.json', encodeUtf8(`${JSON.stringify(fields, null, 2)}\n`)],
    ['index.html', encodeUtf8(html)],
  ]);
}
