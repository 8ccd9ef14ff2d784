import type { PortableMount } from 'deskshop';
import { type Bookmark, createBookmark, webAddress } from './bookmark.ts';
import { addTile, bookmarkTile, MARKUP } from './view.ts';

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-bookmarks';
  root.innerHTML = MARKUP;
  const part = (selector: string) => root.querySelector(selector) as HTMLInputElement;
  const addButton = addTile(() => openForm());
  let editing = false;
  let inForm: Bookmark | undefined;
  let deleted: Bookmark | undefined;

  function all(): Bookmark[] {
    // ODD's storage cannot list its keys, so there they are kept in an index.
    const keys = ctx.storage.keys?.() ?? ctx.storage.get<string[]>('keys') ?? [];
    const links = keys.filter((key) => key.startsWith('link:'));
    return links.flatMap((key) => ctx.storage.get<Bookmark>(key) ?? []).sort((a, b) => a.rank - b.rank);
  }

  function store(bookmark: Bookmark): boolean {
    if (!ctx.storage.keys) ctx.storage.set('keys', [...new Set([...all(), bookmark].map(({ key }) => key))]);
    return (ctx.storage.set(bookmark.key, bookmark) as unknown) !== false;
  }

  /** Gives the reason if it could not be saved. */
  function save(address: string, name: string, replaced?: Bookmark): string | undefined {
    const url = webAddress(address);
    if (!url) return 'That is not a web address.';
    const fresh = createBookmark(url, name, all());
    if (!store(replaced ? { ...replaced, url, name: fresh.name } : fresh)) return 'Storage is full.';
    draw();
    return undefined;
  }

  function draw(): void {
    const tiles = all().map((bookmark) => bookmarkTile(bookmark, editing ? openForm : undefined));
    editing &&= tiles.length > 0;
    root.toggleAttribute('data-editing', editing);
    part('.edit').textContent = editing ? 'Done' : 'Edit';
    part('.edit').hidden = tiles.length === 0;
    part('.undo').hidden = !deleted;
    part('.tiles').replaceChildren(...tiles, addButton);
  }

  function openForm(bookmark?: Bookmark): void {
    inForm = bookmark;
    part('[name=address]').value = bookmark?.url ?? '';
    part('[name=label]').value = bookmark?.name ?? '';
    part('[role=alert]').textContent = '';
    for (const selector of ['.delete', '.first']) part(selector).hidden = !bookmark;
    part('.face').hidden = true;
    part('form').hidden = false;
    part('[name=address]').focus();
  }

  function closeForm(): void {
    part('.face').hidden = false;
    part('form').hidden = true;
    draw();
    (deleted ? part('.undo') : inForm ? part('.edit') : addButton).focus();
  }

  function submit(replaced: Bookmark | undefined): void {
    const problem = save(part('[name=address]').value, part('[name=label]').value, replaced);
    if (problem) part('[role=alert]').textContent = problem;
    else closeForm();
  }

  function addFromOutside(address: unknown, name: unknown = ''): void {
    if (all().some(({ url }) => url === webAddress(String(address)))) return;
    const problem = save(String(address), String(name ?? ''));
    if (problem) ctx.toast?.(`The bookmark was not added. ${problem}`);
  }

  part('form').onsubmit = (event) => {
    event.preventDefault();
    submit(inForm);
  };
  part('form').onreset = closeForm;
  part('form').onkeydown = ({ key }) => {
    if (key === 'Escape') closeForm();
  };
  part('.first').onclick = () => submit(inForm && { ...inForm, rank: (all()[0]?.rank ?? 0) - 1 });
  part('.delete').onclick = () => {
    deleted = inForm;
    if (deleted) ctx.storage.remove(deleted.key);
    closeForm();
  };
  part('.undo').onclick = () => {
    if (deleted && store(deleted)) deleted = undefined;
    closeForm();
  };
  part('.edit').onclick = () => {
    editing = !editing;
    deleted = undefined;
    draw();
  };

  const stops = [
    ctx.storage.onChange?.(draw),
    ctx.ports?.on('add', (address) => addFromOutside(address)),
    ctx.onCommand?.('add', ({ address, name }) => addFromOutside(address, name)),
  ];
  draw();

  return () => {
    for (const stop of stops) stop?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/bookmarks'] = mount;
