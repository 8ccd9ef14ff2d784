import type { Identifier } from '@mdn/browser-compat-data';
import type { Identifier as Name, Node, SourceFile } from 'typescript/ast';
import * as is from 'typescript/ast/is';
import type { Checker, Symbol as TypeScriptSymbol } from 'typescript/sync';
import { listInlineCssFeatures } from './css.ts';
import { COMPAT_DATA, findFeature, listBrowsersWithout } from './support.ts';

/** TypeScript declares some members on mixins, which MDN lists under the interfaces that include them. */
const COMMON_OWNERS = ['Element', 'HTMLElement', 'Document', 'Window', 'Navigator', 'Response'];
const LIBRARY_FILE = /\/lib\.[\w.]+\.d\.ts$/;

/** Only these names are worth asking the type checker about. */
const DOUBTFUL_NAMES = new Set([
  ...listUnsupportedNames('api', COMPAT_DATA.api),
  ...listUnsupportedNames('javascript.builtins', COMPAT_DATA.javascript.builtins ?? {}),
]);

function listUnsupportedNames(path: string, group: Identifier): string[] {
  return Object.entries(group).flatMap(([name, feature]) => {
    if (name === '__compat') return [];
    const inner = listUnsupportedNames(`${path}.${name}`, feature as Identifier);
    return listBrowsersWithout(`${path}.${name}`).length > 0
      ? [name.replace(/_static$/, ''), ...inner]
      : inner;
  });
}

/** Returns the web APIs, built-ins, events, markup and CSS that a script uses, as paths in MDN's data. */
export function listScriptFeatures(file: SourceFile, checker: Checker): string[] {
  const features: (string | Name)[] = [];
  function visit(node: Node): void {
    if (is.isTypeNode(node)) return;
    if (is.isIdentifier(node) && DOUBTFUL_NAMES.has(node.text)) {
      features.push(node);
    } else if (is.isStringLiteral(node) && is.isCallExpression(node.parent)) {
      if (/listen(er)?$/i.test(node.parent.expression.getText())) {
        features.push(...findInCommonOwners(`${node.text}_event`));
      }
    } else if (is.isJsxOpeningElement(node) || is.isJsxSelfClosingElement(node)) {
      const element = `html.elements.${node.tagName.getText()}`;
      const names = node.attributes.properties.filter(is.isJsxAttribute).map(({ name }) => name.getText());
      const isComponent = !findFeature(element);
      for (const name of isComponent ? [] : names.map((each) => each.toLowerCase())) {
        features.push(element, `${element}.${name}`, `html.global_attributes.${name}`);
      }
    }
    if (is.isStringLiteral(node) || is.isNoSubstitutionTemplateLiteral(node)) {
      features.push(...listInlineCssFeatures(node.text));
    } else if (is.isTemplateExpression(node)) {
      const parts = [node.head, ...node.templateSpans.map(({ literal }) => literal)];
      features.push(...listInlineCssFeatures(parts.map(({ text }) => text).join('x')));
    }
    node.forEachChild(visit);
  }
  visit(file);
  // The checker is another process, so it is asked about all of a file's names at once.
  const names = features.filter((feature) => typeof feature !== 'string');
  const symbols = names.length > 0 ? checker.getSymbolAtLocation(names) : [];
  return features.flatMap((feature) =>
    typeof feature === 'string'
      ? feature
      : listApiFeatures(feature, symbols[names.indexOf(feature)], checker),
  );
}

function listApiFeatures(node: Name, ownSymbol: TypeScriptSymbol | undefined, checker: Checker): string[] {
  const { parent, text: name } = node;
  const isMember = is.isPropertyAccessExpression(parent) && parent.name === node;
  const isDestructured = is.isBindingElement(parent) && (parent.propertyName ?? parent.name) === node;
  const receiver = isMember ? parent.expression : isDestructured ? parent.parent : undefined;
  const getReceiverType = () => receiver && checker.getTypeAtLocation(receiver);
  const destructuredType = isDestructured && getReceiverType();
  const symbol = destructuredType ? checker.getPropertyOfType(destructuredType, name) : ownSymbol;
  if (!symbol?.declarations.some(({ path }) => LIBRARY_FILE.test(path))) return [];
  const owner = symbol.getParent()?.name;
  if (!owner) return [`api.${name}`, `api.Window.${name}`, `javascript.builtins.${name}`];
  const builtIn = owner.replace(/^Readonly|Constructor$/, '').replace(/^\w+\d+Array$/, 'TypedArray');
  const known =
    [
      `api.${receiver?.getText()}.${name}_static`,
      `api.${owner}.${name}`,
      `javascript.builtins.${builtIn}.${name}`,
      `javascript.builtins.Intl.${builtIn}.${name}`,
    ].find(findFeature) ?? [`api.${getReceiverType()?.getSymbol()?.name}.${name}`].find(findFeature);
  if (known) return [known];
  return findFeature(`api.${owner}`) ? [] : findInCommonOwners(name);
}

function findInCommonOwners(member: string): string[] {
  return COMMON_OWNERS.map((owner) => `api.${owner}.${member}`)
    .filter(findFeature)
    .slice(0, 1);
}
