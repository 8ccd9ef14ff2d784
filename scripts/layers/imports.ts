import { readFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { type ESTree, parseSync, Visitor } from 'rolldown/utils';
import { listFiles } from '../build/list-files.ts';

export interface Import {
  /** The specifier as it is written, with `*` for each computed part. */
  specifier: string;
  line: number;
  /** The files that it can load. This is `undefined` for a package, and empty if no file matches. */
  targets?: string[];
}

/** Maps the path of each file to its imports. */
export type ImportGraph = Map<string, Import[]>;

const SCRIPT_FILE = /\.[cm]?[jt]sx?$/;
const CSS_IMPORT = /^\s*@import\s+(?:url\()?['"]?([^'")\s;]+)/gm;

/** Reads the imports of every file under `sourceDir`. All paths in the result are relative to that folder. */
export async function readImportGraph(sourceDir: string): Promise<ImportGraph> {
  const files = (await listFiles(sourceDir)).filter((file) => !posix.basename(file).startsWith('.'));
  const graph: ImportGraph = new Map();
  for (const file of files) {
    const text = await readFile(join(sourceDir, file), 'utf8');
    const imports = findSpecifiers(file, text).map(({ specifier, offset }) => ({
      specifier,
      line: text.slice(0, offset).split('\n').length,
      targets: resolveSpecifier(specifier, file, files),
    }));
    graph.set(file, imports);
  }
  return graph;
}

function findSpecifiers(file: string, text: string): { specifier: string; offset: number }[] {
  if (file.endsWith('.css')) {
    return [...text.matchAll(CSS_IMPORT)].map((match) => ({
      specifier: match[1] ?? '',
      offset: match.index,
    }));
  }
  if (!SCRIPT_FILE.test(file)) return [];

  const { program, errors } = parseSync(file, text);
  if (errors[0]) throw new Error(`${file} could not be parsed: ${errors[0].message}`);
  const sources: ESTree.Expression[] = [];
  const addSource = ({ source }: { source: ESTree.Expression | null }): void => {
    if (source) sources.push(source);
  };
  new Visitor({
    ImportDeclaration: addSource,
    ExportNamedDeclaration: addSource,
    ExportAllDeclaration: addSource,
    ImportExpression: addSource,
    TSImportType: addSource,
  }).visit(program);
  return sources.map((source) => ({ specifier: toSpecifier(source), offset: source.start }));
}

function toSpecifier(source: ESTree.Expression): string {
  if (source.type === 'Literal') return String(source.value);
  if (source.type === 'TemplateLiteral') return source.quasis.map(({ value }) => value.cooked).join('*');
  return '*';
}

function resolveSpecifier(specifier: string, importer: string, files: string[]): string[] | undefined {
  // tsconfig.json maps the package's own name to its entry.
  if (specifier === 'deskshop') return ['index.ts'];
  if (!specifier.startsWith('.')) return undefined;
  const path = posix.join(posix.dirname(importer), specifier.replace(/\?.*/, ''));
  const pattern = new RegExp(`^${path.replace(/[^\w*]/g, '\\$&').replaceAll('*', '[^/]*')}$`);
  return files.filter((file) => pattern.test(file));
}
