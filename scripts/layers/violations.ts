import { isBuiltin } from 'node:module';
import { LAYERS, type Layer, PUBLIC_SUBFOLDERS } from '../layers.ts';
import { type Import, type ImportGraph, readImportGraph } from './imports.ts';

type RankedLayer = Layer & { row: number };

const RANKED_LAYERS: RankedLayer[] = LAYERS.flatMap((layers, row) =>
  layers.map((layer) => (typeof layer === 'string' ? { path: layer, row } : { ...layer, row })),
);

/** Returns one message for each violation of the rules in `scripts/layers.ts` by a file under `sourceDir`. */
export async function findViolations(sourceDir: string): Promise<string[]> {
  const graph = await readImportGraph(sourceDir);
  const violations: string[] = [];
  for (const [file, imports] of graph) {
    const layer = findLayer(file);
    if (!layer) {
      violations.push(`src/${file} is in no layer. Move it, or add its folder to the table.`);
      continue;
    }
    for (const imported of imports) {
      const problem = checkImport(layer, imported);
      if (problem)
        violations.push(`src/${file}:${imported.line} imports ${imported.specifier}, but ${problem}.`);
    }
  }
  return [...violations, ...findCycles(graph).map((cycle) => `Import cycle: ${cycle.join(' → ')}`)];
}

function findLayer(file: string): RankedLayer | undefined {
  return RANKED_LAYERS.find(({ path }) => file === path || file.startsWith(`${path}/`));
}

/** Returns the reason why `layer` may not have this import, or `undefined` if it may. */
function checkImport(layer: RankedLayer, { specifier, targets }: Import): string | undefined {
  if (specifier.startsWith('node:') || isBuiltin(specifier)) {
    return layer.usesNode ? undefined : `${layer.path} may not use Node's modules`;
  }
  if (targets?.length === 0) return 'there is no such file in src/';
  return targets?.map((target) => checkTarget(layer, target)).find((problem) => problem !== undefined);
}

function checkTarget(from: RankedLayer, target: string): string | undefined {
  const to = findLayer(target);
  // A target that is in no layer is reported by itself.
  if (!to || to === from) return undefined;
  if (to.row < from.row) return `${to.path} is above ${from.path}`;
  if (to.row === from.row) return `${to.path} is in the same row as ${from.path}`;
  if (from.importsOnly && !from.importsOnly.includes(to.path)) {
    return `${from.path} may import only from ${from.importsOnly.join(', ')}`;
  }
  if (from.neverImports?.includes(target)) return `${from.path} may not import ${target}`;

  const publicSubfolders = PUBLIC_SUBFOLDERS[to.path];
  const [subfolder] = target.split('/').slice(to.path.split('/').length, -1);
  if (publicSubfolders && subfolder && !publicSubfolders.includes(subfolder)) {
    return `${to.path}/${subfolder} is private to ${to.path}`;
  }
  return undefined;
}

/** Returns the cycles that a depth-first search meets, each as a list of files that ends with its first. */
function findCycles(graph: ImportGraph): string[][] {
  const cycles: string[][] = [];
  const finished = new Set<string>();
  const visit = (file: string, importers: string[]): void => {
    if (finished.has(file)) return;
    if (importers.includes(file)) {
      cycles.push([...importers.slice(importers.indexOf(file)), file]);
      return;
    }
    const targets = new Set(graph.get(file)?.flatMap((imported) => imported.targets ?? []));
    for (const target of targets) visit(target, [...importers, file]);
    finished.add(file);
  };
  for (const file of graph.keys()) visit(file, []);
  return cycles;
}
