// @vitest-environment happy-dom
/** @jsxImportSource preact */
import { render } from 'preact';
import { expect, test, vi } from 'vitest';
import { useStableChildren } from '../../src/desktop/use-stable-children.ts';

test('no DOM node moves, however the items are reordered, removed and added', async () => {
  const root = document.createElement('div');
  let children = [];
  function List({ ids }) {
    children = useStableChildren([...ids].map((id) => ({ id })));
    return children.map((child) => child && <p key={child.item.id}>{child.item.id}</p>);
  }
  render(<List ids="abcde" />, root);
  const inserted = vi.spyOn(root, 'insertBefore');

  render(<List ids="fea" />, root);
  expect(children.filter((child) => child.removed).map((child) => child.item.id)).toEqual(['b', 'c', 'd']);
  expect(root.textContent).toBe('abcdef');
  for (const child of [...children]) child.release();
  await vi.waitFor(() => expect(root.textContent).toBe('aef'));
  expect(inserted.mock.calls.map(([node]) => node.textContent)).toEqual(['f']);
});
