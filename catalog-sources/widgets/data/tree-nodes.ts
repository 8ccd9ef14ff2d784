import { describePath, describeStep, isContainer, listChildren, listNames, type Path } from './paths.ts';
import { describeContainer, shorten } from './values.ts';

export const PAGE_SIZE = 50;
const MAX_MATCHES = 100;
const MAX_SEARCH_DEPTH = 40;

export interface TreeNode {
  /** `more` stands for the children of `path` that are not shown yet. */
  type: 'value' | 'container' | 'more';
  path: Path;
  level: number;
  name: string;
  preview: string;
  isOpen?: boolean;
}

/** The number of children that each open container shows, by its id. */
export type OpenContainers = Map<string, number>;

export const toId = (path: Path): string => JSON.stringify(path);

const previewValue = (value: unknown) => (value === '' ? '“”' : shorten(String(value)));

function previewContainer(value: object): string {
  const [name] = listNames(value);
  return name ? previewValue(name.value) : describeContainer(value);
}

/** Returns only the nodes that are in view, so that the size of the reply does not matter. */
export function listNodes(root: unknown, open: OpenContainers): TreeNode[] {
  if (!isContainer(root))
    return [{ type: 'value', path: [], level: 1, name: 'Value', preview: previewValue(root) }];
  const nodes: TreeNode[] = [];
  function addChildren(parent: object, parentPath: Path): void {
    const level = parentPath.length + 1;
    const limit = open.get(toId(parentPath)) ?? PAGE_SIZE;
    const count = Array.isArray(parent) ? parent.length : Object.keys(parent).length;
    const children = listChildren(parent, limit);
    function add([step, value]: [string | number, unknown]): void {
      const path = [...parentPath, step];
      const node = { path, level, name: shorten(describeStep(step)) };
      if (!isContainer(value))
        return void nodes.push({ ...node, type: 'value', preview: previewValue(value) });
      const isOpen = open.has(toId(path));
      nodes.push({ ...node, type: 'container', preview: previewContainer(value), isOpen });
      if (isOpen) addChildren(value, path);
    }
    if (Array.isArray(parent)) {
      const path = [...parentPath, 'length'];
      nodes.push({ type: 'value', path, level, name: 'Number of items', preview: count.toLocaleString() });
    }
    children.forEach(add);
    // A list's last item is always in view, because it is often the latest.
    const hidden = count - limit - Number(Array.isArray(parent));
    if (hidden > 0)
      nodes.push({
        type: 'more',
        path: parentPath,
        level,
        name: 'Show more',
        preview: `${hidden.toLocaleString()} left`,
      });
    if (Array.isArray(parent) && count > limit) add([count - 1, parent.at(-1)]);
  }
  addChildren(root, []);
  return nodes;
}

/** Returns the first values that have every word in their text, their name, or the name of something that holds them. */
export function searchNodes(root: unknown, query: string): TreeNode[] {
  const nodes: TreeNode[] = [];
  const path: Path = [];
  const names: Path = [];
  const getUnmatched = (words: string[], text: unknown) => {
    const lower = String(text).toLowerCase();
    return words.filter((word) => !lower.includes(word));
  };
  function visit(value: unknown, words: string[]): void {
    if (!isContainer(value)) {
      if (getUnmatched(words, value).length > 0) return;
      const name = shorten(describePath(names)) || 'Value';
      nodes.push({ type: 'value', path: [...path], level: 1, name, preview: previewValue(value) });
      return;
    }
    if (path.length >= MAX_SEARCH_DEPTH) return;
    for (const [step, child] of listChildren(value)) {
      if (nodes.length >= MAX_MATCHES) return;
      const name = typeof step === 'number' ? listNames(child)[0]?.value : step;
      path.push(step);
      names.push(name === undefined ? step : String(name));
      visit(child, name === undefined ? words : getUnmatched(words, name));
      path.pop();
      names.pop();
    }
  }
  visit(root, query.toLowerCase().split(/\s+/).filter(Boolean));
  return nodes;
}
