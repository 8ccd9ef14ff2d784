/** The markup, and the helpers that the parts of the view share. */

const icon = (shapes: string) => `<svg viewBox="0 0 16 16" aria-hidden="true">${shapes}</svg>`;
const tool = (name: string, label: string, shapes: string) =>
  `<button class="tool ${name}" aria-label="${label}" title="${label}">${icon(shapes)}<span>${label}</span></button>`;

export const MARKUP = `
<div class="empty" hidden>
  ${icon('<path d="M4.5 7.5a4 4 0 0 1 4 4M4.5 4.5a7 7 0 0 1 7 7M4.8 11.2h0"/>')}
  <p>The latest from sites you follow</p>
  <button class="pill primary settings">Add a feed</button>
  <button class="import">Import OPML…</button>
</div>
<div class="face" hidden>
  <div class="sidebar">
    <ul class="feeds" aria-label="Feeds"></ul>
    <select aria-label="Feed"></select>
    <div class="manage">
      <button class="import">Import OPML…</button>
      <button class="export">Export OPML</button>
    </div>
  </div>
  <div class="main">
    <div class="head">
      <h2 dir="auto"></h2>
      <p class="count" dir="ltr"><b></b> <span>unread</span></p>
      <span class="spacer"></span>
      ${tool('remove', 'Remove feed', '<path d="M3 4.5h10M6.5 2.5h3M4.5 4.5l.5 9h6l.5-9"/>')}
      ${tool('refresh', 'Refresh', '<path d="M13 8a5 5 0 1 1-1.7-3.75M12 1.75v3H9"/>')}
      ${tool('unread-only', 'Unread only', '<path d="M2.5 4.5h11M4.5 8h7M6.5 11.5h3"/>')}
      ${tool('mark-all', 'Mark all as read', '<path d="m1.5 8.5 3 3 6-7M8.5 11l.5.5 6-7"/>')}
      ${tool('undo', 'Undo', '<path d="M6 3 3 6l3 3M3 6h6.5a3.5 3.5 0 0 1 0 7H7"/>')}
      ${tool('expand', 'Open the reader', '<path d="M9.5 3H13v3.5M13 3 9.5 6.5M6.5 13H3V9.5M3 13l3.5-3.5"/>')}
    </div>
    <div class="scroller">
      <ul class="articles" aria-label="Items"></ul>
      <button class="more">Show more</button>
    </div>
    <p class="note" role="status"></p>
    <div class="problems">
      <ul tabindex="0" aria-label="Problems"></ul>
      <div class="actions">
        <button class="pill primary retry">Retry</button>
        <button class="pill settings">Settings</button>
      </div>
    </div>
    <button class="stale"></button>
  </div>
</div>
<input type="file" aria-label="OPML file" hidden>`;

export function createElement<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Leaves equal text alone, so that a redraw keeps the user's selection and is not announced again. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export interface Row<T> {
  element: HTMLElement;
  update(value: T): void;
}

/** Returns a function that shows a list of values. A row that stays keeps its element, and so its focus. */
export function createKeyedList<T>(
  parent: HTMLElement,
  getKey: (value: T) => string,
  createRow: () => Row<T>,
): (values: T[]) => void {
  let rows = new Map<string, Row<T>>();
  return (values) => {
    const next = new Map<string, Row<T>>();
    for (const value of values) {
      const row = rows.get(getKey(value)) ?? createRow();
      row.update(value);
      next.set(getKey(value), row);
    }
    for (const [key, { element }] of rows) if (!next.has(key)) element.remove();
    let place = parent.firstElementChild;
    for (const { element } of next.values()) {
      if (element === place) place = element.nextElementSibling;
      else parent.insertBefore(element, place);
    }
    rows = next;
  };
}
