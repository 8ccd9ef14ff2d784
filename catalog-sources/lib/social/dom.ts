// Describes elements, and brings the page in line with them.

type Props = Record<string, string | boolean | undefined | ((event: never) => unknown)>;
export type Child =
  { tag: string; props: Props; children: Child[] } | string | false | null | undefined | Child[];
type Drawable = Exclude<Child, Child[] | false | null | undefined>;

const drawn = new WeakMap<Node, { key: string; props: Props }>();

/** `tag` may have classes, as in `button.pill`. A `key` tells siblings apart. A string is text, never markup. */
export const h = (tag: string, props: Props = {}, ...children: Child[]): Child => ({ tag, props, children });

export function button(label: string, onclick: () => unknown, kind = 'pill', props: Props = {}): Child {
  return h(`button.${kind}`, { type: 'button', onclick, ...props }, label);
}

export function icon(path: string): Child {
  return h('svg', { viewBox: '0 0 20 20', 'aria-hidden': true }, h('path', { d: path }));
}

export function iconButton(label: string, path: string, onclick: () => unknown, props: Props = {}): Child {
  return h(
    'button.icon',
    { type: 'button', 'aria-label': label, title: label, onclick, ...props },
    icon(path),
  );
}

/** Safari reports the key that ends a composition only by its code. */
export const isComposing = (event: KeyboardEvent): boolean => event.isComposing || event.keyCode === 229;

/** Draws `content` in `root`. What stays keeps its nodes, and so its focus, selection and place on the screen. */
export function update(root: HTMLElement, content: Child): void {
  const focusPath: HTMLElement[] = [];
  for (let node = document.activeElement; node && root.contains(node); node = node.parentElement) {
    focusPath.push(node as HTMLElement);
  }
  const restoreScrolls = [...root.querySelectorAll('.scroll')].map(rememberScroll);
  patch(root, content);
  for (const restore of restoreScrolls) restore();

  const nearest = focusPath.find((node) => node.isConnected);
  if (!nearest || root.contains(document.activeElement)) return;
  const next = nearest.querySelector<HTMLElement>('[data-focus]') ?? nearest.querySelector('button');
  (nearest === focusPath[0] ? nearest : next)?.focus({ preventScroll: true });
}

/** A list that is not scrolled shows new rows as they come. In any other, the rows in view stay where they are. */
function rememberScroll(list: Element): () => void {
  if (Math.abs(list.scrollTop) < 2) return () => {};
  const getTop = (element: Element) => element.getBoundingClientRect().top;
  const top = getTop(list);
  const rows = [...list.querySelectorAll('li')].map((row) => ({ row, offset: getTop(row) - top }));
  return () => {
    const kept = rows.filter(({ row }) => row.isConnected);
    const anchor = kept.find(({ offset }) => offset >= 0) ?? kept.at(-1);
    const shift = anchor ? getTop(anchor.row) - getTop(list) - anchor.offset : 0;
    if (Math.abs(shift) >= 1) list.scrollTop += shift;
  };
}

function flatten(child: Child): Drawable[] {
  if (Array.isArray(child)) return child.flatMap(flatten);
  return child ? [child] : [];
}

function patch(parent: Element, content: Child): void {
  const unused = new Map([...parent.childNodes].map((node) => [drawn.get(node)?.key, node]));
  const counts = new Map<string, number>();
  const nodes = flatten(content).map((child) => {
    const name = typeof child === 'string' ? '' : `${child.tag} ${child.props.key}`;
    counts.set(name, (counts.get(name) ?? 0) + 1);
    const key = `${name} ${counts.get(name)}`;
    const node = unused.get(key) ?? createNode(child);
    unused.delete(key);
    if (typeof child !== 'string') {
      patch(node as Element, child.children);
      setProps(node as Element, child.props);
    } else if (node.textContent !== child) node.textContent = child;
    drawn.set(node, { key, props: typeof child === 'string' ? {} : child.props });
    return node;
  });
  for (const node of unused.values()) node.remove();
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}

function createNode(child: Drawable): ChildNode {
  if (typeof child === 'string') return document.createTextNode('');
  const [tag = '', ...classes] = child.tag.split('.');
  if (tag === 'svg' || tag === 'path') return document.createElementNS('http://www.w3.org/2000/svg', tag);
  const element = document.createElement(tag);
  element.classList.add(...classes);
  return element;
}

function setProps(element: Element, props: Props): void {
  const old = drawn.get(element)?.props ?? {};
  for (const name of Object.keys({ ...old, ...props })) {
    const value = props[name];
    if (name.startsWith('on') || name === 'value') {
      // Setting a field's value, even to the same text, would end an input method's composition.
      if (Reflect.get(element, name) !== value) Reflect.set(element, name, value);
    } else if (name === 'key' || value === old[name]) continue;
    else if (value === undefined || (value === false && !name.startsWith('aria-')))
      element.removeAttribute(name);
    else element.setAttribute(name, String(value));
  }
}
