import { createElement } from './elements.ts';
import type { Path } from './paths.ts';
import { listNodes, type OpenContainers, PAGE_SIZE, searchNodes, type TreeNode, toId } from './tree-nodes.ts';

export interface Tree {
  element: HTMLElement;
  update(root: unknown, isPicked: (path: Path) => boolean): void;
  /** Opens the containers that hold this value, from the next update on. */
  reveal(path: Path): void;
}

const getNodeId = ({ type, path }: TreeNode) => type + toId(path);

/** Shows a reply as a tree with a search field. It is one tab stop, and the arrow keys move inside it. */
export function createTree(onPick: (path: Path) => void): Tree {
  const search = createElement('input', {
    type: 'search',
    'aria-label': 'Find a field',
    placeholder: 'Find a field',
  });
  const list = createElement('div', {
    class: 'tree',
    role: 'tree',
    'aria-label': 'Fields of the reply',
    'aria-multiselectable': 'true',
  });
  const note = createElement('p', { class: 'hint', role: 'status' });
  const open: OpenContainers = new Map();
  let root: unknown;
  let isPicked = (_path: Path) => false;
  let nodes: TreeNode[] = [];
  let matches: TreeNode[] | undefined;
  let activeId: string | undefined;

  function createItem(node: TreeNode, isActive: boolean): HTMLElement {
    const item = createElement(
      'div',
      {
        class: node.type,
        role: 'treeitem',
        'aria-level': String(node.level),
        tabindex: isActive ? '0' : '-1',
      },
      createElement('span', { class: 'name' }, createElement('bdi', {}, node.name)),
      ' ',
      createElement('span', { class: 'preview' }, createElement('bdi', {}, node.preview)),
    );
    item.style.setProperty('--level', String(Math.min(node.level, 10)));
    if (node.type === 'container') item.setAttribute('aria-expanded', String(node.isOpen));
    if (node.type === 'value') item.setAttribute('aria-selected', String(isPicked(node.path)));
    item.onclick = () => activate(node);
    item.onkeydown = (event) => onKey(event, node);
    return item;
  }

  function draw(): void {
    const hadFocus = list.contains(document.activeElement);
    const { scrollTop } = list;
    nodes = matches ?? listNodes(root, open);
    const active = Math.max(nodes.map(getNodeId).indexOf(activeId ?? ''), 0);
    list.replaceChildren(...nodes.map((node, index) => createItem(node, index === active)));
    list.hidden = nodes.length === 0;
    list.scrollTop = scrollTop;
    note.textContent = nodes.length > 0 ? '' : matches ? 'No field matches.' : 'The reply has no fields.';
    if (hadFocus) (list.children[active] as HTMLElement | undefined)?.focus({ preventScroll: true });
  }

  function focusAt(index: number): void {
    const node = nodes[index];
    if (!node) return;
    activeId = getNodeId(node);
    list.querySelector('[tabindex="0"]')?.setAttribute('tabindex', '-1');
    const item = list.children[index] as HTMLElement;
    item.tabIndex = 0;
    item.focus();
  }

  function activate(node: TreeNode): void {
    const index = nodes.indexOf(node);
    const id = toId(node.path);
    focusAt(index);
    if (node.type === 'value') {
      // A value that was found by a search stays in view when the search is cleared.
      reveal(node.path);
      onPick(node.path);
      return;
    }
    if (node.type === 'more') open.set(id, (open.get(id) ?? PAGE_SIZE) + 2 * PAGE_SIZE);
    else if (!open.delete(id)) open.set(id, PAGE_SIZE);
    draw();
    focusAt(index);
  }

  function onKey(event: KeyboardEvent, node: TreeNode): void {
    const index = nodes.indexOf(node);
    const isRtl = getComputedStyle(list).direction === 'rtl';
    const [inward, outward] = isRtl ? ['ArrowLeft', 'ArrowRight'] : ['ArrowRight', 'ArrowLeft'];
    const findParent = () => nodes.findLastIndex(({ level }, other) => other < index && level < node.level);
    const actions: Record<string, () => void> = {
      ArrowDown: () => focusAt(index + 1),
      ArrowUp: () => focusAt(index - 1),
      Home: () => focusAt(0),
      End: () => focusAt(nodes.length - 1),
      Enter: () => activate(node),
      ' ': () => activate(node),
      [inward]: () => (node.isOpen ? focusAt(index + 1) : node.type === 'container' && activate(node)),
      [outward]: () => (node.isOpen ? activate(node) : focusAt(findParent())),
    };
    const action = event.altKey || event.ctrlKey || event.metaKey ? undefined : actions[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }

  function reveal(path: Path): void {
    for (const index of path.keys()) {
      const id = toId(path.slice(0, index));
      open.set(id, open.get(id) ?? PAGE_SIZE);
    }
    activeId = `value${toId(path)}`;
  }

  function runSearch(): void {
    matches = search.value.trim() ? searchNodes(root, search.value) : undefined;
  }

  search.oninput = () => {
    runSearch();
    draw();
    list.scrollTop = 0;
  };
  search.onkeydown = (event) => {
    if (event.key !== 'ArrowDown' || event.isComposing) return;
    event.preventDefault();
    focusAt(0);
  };

  return {
    element: createElement('div', { class: 'browser' }, search, list, note),
    update(nextRoot, nextIsPicked) {
      const isNewReply = nextRoot !== root;
      [root, isPicked] = [nextRoot, nextIsPicked];
      if (isNewReply) runSearch();
      draw();
    },
    reveal,
  };
}
