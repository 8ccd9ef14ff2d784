/** A row that is cut off by no more than this can still be read. */
const ROW_PADDING = 4;

/** While the rows of `list` do not all fit, `more` says how many are below, and scrolls to them. */
export function watchOverflow(list: HTMLElement, more: HTMLElement): () => void {
  const listRowsBelow = (): HTMLElement[] =>
    ([...list.children] as HTMLElement[]).filter(
      (row) => row.offsetTop + row.offsetHeight > list.scrollTop + list.clientHeight + ROW_PADDING,
    );

  function draw(): void {
    // The button takes room from the list, so it is needed only if the rows do not fit in that room too.
    more.hidden = list.scrollHeight <= list.clientHeight + more.offsetHeight + 1;
    const count = listRowsBelow().length;
    more.textContent = count > 0 ? `${count.toLocaleString()} more ↓` : 'Back to top ↑';
  }

  list.onscroll = draw;
  more.onclick = () => {
    const [next] = listRowsBelow();
    // A row that is taller than the list is scrolled through.
    const isAtTop = next && next.offsetTop <= list.scrollTop + 1;
    list.scrollTop = isAtTop ? list.scrollTop + list.clientHeight : (next?.offsetTop ?? 0);
  };
  const resizes = new ResizeObserver(draw);
  const edits = new MutationObserver(draw);
  resizes.observe(list.parentElement ?? list);
  edits.observe(list, { childList: true, subtree: true, attributeFilter: ['open'] });
  return () => {
    resizes.disconnect();
    edits.disconnect();
  };
}
