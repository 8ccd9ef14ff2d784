import type { AnyNode } from 'acorn';
import type { Files } from '../../bundle/bundle.ts';
import { baseName, summarizeNames } from '../../bundle/paths.ts';
import { DeskshopError } from '../../common/errors.ts';
import { isRecord } from '../../common/json.ts';
import { decodeText, encodeUtf8 } from '../../common/text.ts';
import { openModule, type SourceModule } from './evaluate.ts';
import { createReactError } from './react-error.ts';

const EXTENSION = /\.m?[jt]sx?$/i;
const HAS_MANIFEST = /manifest\b[^=\n]{0,200}=\s*\{|\bmanifest:\s*\{/i;
const HAS_HTML = /html\b[^=\n]{0,200}[=:]|\bget html\(/i;
const USES_REACT = /\bcomponent\s*:|\bfrom\s*['"]react['"]/;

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
    return (
      member ??
      [...constants].find(([key, node]) => key.toLowerCase().endsWith(name) && !('params' in node))?.[1]
    );
  });
}

/** Creates a bundle's files from a TypeScript module that exports a manifest and its HTML. */
export function fromSourceModule(files: Files): Files | undefined {
  const sources = [...files]
    .filter(([path]) => /^[^/]+(?<!\.d|\.test|\.spec)\.m?[jt]sx?$/i.test(path))
    .map(([path, bytes]) => ({ path, source: decodeText(bytes)?.text ?? '' }));
  const modules = sources.filter(
    ({ source }) => HAS_MANIFEST.test(source) && (HAS_HTML.test(source) || USES_REACT.test(source)),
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

  const opened = new Map<string, SourceModule>();
  function open({ path, source }: { path: string; source: string }): SourceModule {
    const result = opened.get(path) ?? openModule(source, path, resolveImport);
    opened.set(path, result);
    return result;
  }
  /** A module is matched by its name alone, so a copy of one from elsewhere in StickerNest's tree is found. */
  function resolveImport(specifier: string): SourceModule | undefined {
    const name = baseName(specifier).replace(EXTENSION, '');
    const found = sources.find(({ path }) => path.replace(EXTENSION, '') === name);
    return found && open(found);
  }

  const { constants, evaluate } = open(module);
  const [manifestNode, htmlNode] = findManifestAndHtml(constants);
  if (manifestNode && !htmlNode && USES_REACT.test(module.source)) throw createReactError(module.path);
  const [manifest, html] = [manifestNode, htmlNode].map((node) => node && evaluate(node));
  if (!isRecord(manifest) || typeof html !== 'string') return undefined;
  const fields = { kind: '2d', ...manifest, entry: 'index.html' };
  return new Map([
    ...[...files].filter(([path]) => !opened.has(path)),
    ['manifest.json', encodeUtf8(`${JSON.stringify(fields, null, 2)}\n`)],
    ['index.html', encodeUtf8(html)],
  ]);
}
