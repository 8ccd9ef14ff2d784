import type { PortableMount } from 'deskshop';
import { type Bookmark, createBookmark, normalizeUrl } from './bookmark.ts';
import { createIcons } from './icons.ts';
import { parseBookmarkFile } from './import.ts';
import { addImportedIcons, removeUnusedIcons } from './imported-icons.ts';
import { addImported, listGroups, readBookmarks } from './list.ts';
import { findMatches } from './matching.ts';
import { openStore } from './storage.ts';
import { createTiles } from './tiles.ts';
import { describeImport, drawGroups, MARKUP } from './view.ts';

/** Another tab's import changes thousands of keys, so the redraws are this far apart. */
const REDRAW_DELAY_MS = 100;

const mount: PortableMount = (container, ctx) => {
  const root = container.appendChild(document.createElement('div'));
  root.className = 'deskshop-bookmarks';
  root.innerHTML = MARKUP;
  const find = (selector: string) => root.querySelector(selector) as HTMLInputElement;
  const findAll = (selector: string) => root.querySelectorAll<HTMLElement>(selector);
  const store = openStore(ctx);
  const icons = createIcons(ctx, store, find('.tiles'));
  const tiles = createTiles(find('.tiles'), find('.more'), icons);
  let group = '';
  let editing = false;
  let editedBookmark: Bookmark | undefined;
  let undo: (() => void) | undefined;
  let redraw: number | undefined;

  const readGroup = (bookmarks = readBookmarks(store)) =>
    bookmarks.filter((bookmark) => (bookmark.group ?? '') === group);

  function draw(): void {
    const bookmarks = readBookmarks(store);
    const groups = listGroups(bookmarks);
    if (!groups.includes(group)) group = groups[0] ?? '';
    editing &&= bookmarks.length > 0;
    root.toggleAttribute('data-editing', editing);
    drawGroups(root, groups, group);
    find('.edit').textContent = editing ? 'Done' : 'Edit';
    for (const selector of ['.edit', '.tiles']) find(selector).hidden = bookmarks.length === 0;
    find('.head .add').hidden = editing || bookmarks.length === 0;
    find('.edit-group').hidden = !editing || !!undo;
    find('.empty').hidden = bookmarks.length > 0;
    find('.undo').hidden = !undo;
    tiles.show(readGroup(bookmarks), editing ? openLinkForm : undefined);
  }

  /** Returns an error message if the bookmark could not be saved. */
  function save(address: string, name: string, groupName: string, replaced?: Bookmark): string | undefined {
    const url = normalizeUrl(address);
    if (!url) return 'That is not a web address.';
    const created = createBookmark(url, name, groupName, readBookmarks(store));
    const bookmark = replaced ? { ...replaced, url, name: created.name, group: created.group } : created;
    if (!store.set(bookmark.key, bookmark)) return 'Storage is full. Delete a bookmark.';
    if (replaced) removeUnusedIcons(store, readBookmarks(store));
    else group = created.group ?? '';
    draw();
    return undefined;
  }

  function remove(bookmarks: Bookmark[]): void {
    for (const { key } of bookmarks) store.remove(key);
    const restoreIcons = removeUnusedIcons(store, readBookmarks(store));
    undo = () => {
      for (const bookmark of bookmarks) store.set(bookmark.key, bookmark);
      restoreIcons();
      group = bookmarks[0]?.group ?? '';
    };
    closeForms();
  }

  function openForm(selector: string): void {
    find('.face').hidden = true;
    find(selector).hidden = false;
    find(`${selector} input`).focus();
  }

  function openLinkForm(bookmark?: Bookmark): void {
    editedBookmark = bookmark;
    undo = undefined;
    find('[name=address]').value = bookmark?.url ?? '';
    find('[name=label]').value = bookmark?.name ?? '';
    find('[name=group]').value = group;
    find('[role=alert]').textContent = '';
    for (const selector of ['.link .delete', '.first']) find(selector).hidden = !bookmark;
    find('.link .import').hidden = !!bookmark;
    openForm('.link');
  }

  function closeForms(): void {
    find('.face').hidden = false;
    for (const form of findAll('form')) form.hidden = true;
    draw();
    const next = undo ? '.undo' : editing ? '.edit' : find('.empty').hidden ? '.head .add' : '.empty .add';
    find(next).focus();
  }

  function submit(replaced: Bookmark | undefined): void {
    const read = (name: string) => find(`[name=${name}]`).value;
    const problem = save(read('address'), read('label'), read('group'), replaced);
    if (problem) find('[role=alert]').textContent = problem;
    else closeForms();
  }

  function addIfNew(address: unknown, name: unknown = ''): void {
    if (readBookmarks(store).some(({ url }) => url === normalizeUrl(String(address)))) return;
    const problem = save(String(address), String(name ?? ''), '');
    if (problem) ctx.toast?.(`The bookmark was not added. ${problem}`);
  }

  async function importFile(file: File): Promise<void> {
    try {
      const { links, skipped } = parseBookmarkFile(new Uint8Array(await file.arrayBuffer()));
      const { added, isFull } = addImported(store, links);
      if (!isFull) addImportedIcons(store, links);
      icons.retry();
      const removeAdded = () => {
        for (const { key } of added) store.remove(key);
        removeUnusedIcons(store, readBookmarks(store));
      };
      undo = added.length > 0 ? removeAdded : undefined;
      closeForms();
      ctx.toast?.(describeImport(added.length, links.length, skipped, isFull));
    } catch (error) {
      const message = `Nothing was imported. ${(error as Error).message}`;
      if (ctx.toast) return ctx.toast(message);
      openLinkForm();
      find('[role=alert]').textContent = message;
    }
  }

  for (const form of findAll('form')) {
    form.onreset = closeForms;
    form.onkeydown = ({ key, isComposing, keyCode }) => {
      // While an input method is composing, Escape cancels only that. Safari marks it only by the key code.
      if (key === 'Escape' && !isComposing && keyCode !== 229) closeForms();
    };
  }
  for (const button of findAll('.add')) button.onclick = () => openLinkForm();
  for (const button of findAll('.import')) button.onclick = () => find('[type=file]').click();
  find('[type=file]').onchange = async () => {
    const file = find('[type=file]').files?.[0];
    if (file) await importFile(file);
    find('[type=file]').value = '';
  };
  find('.link').onsubmit = (event) => {
    event.preventDefault();
    submit(editedBookmark);
  };
  find('.first').onclick = () =>
    submit(editedBookmark && { ...editedBookmark, rank: (readBookmarks(store)[0]?.rank ?? 0) - 1 });
  find('.link .delete').onclick = () => remove(editedBookmark ? [editedBookmark] : []);
  find('.edit-group').onclick = () => {
    find('[name=renamed]').value = group;
    openForm('.group');
  };
  find('.group').onsubmit = (event) => {
    event.preventDefault();
    const name = find('[name=renamed]').value.trim();
    for (const bookmark of readGroup()) store.set(bookmark.key, { ...bookmark, group: name || undefined });
    group = name;
    closeForms();
  };
  find('.group .delete').onclick = () => remove(readGroup());
  find('select').onchange = () => {
    group = find('select').value;
    undo = undefined;
    find('.tiles').scrollTop = 0;
    draw();
  };
  find('.undo').onclick = () => {
    undo?.();
    undo = undefined;
    closeForms();
  };
  find('.edit').onclick = () => {
    editing = !editing;
    undo = undefined;
    draw();
  };

  const teardowns = [
    tiles.stop,
    icons.stop,
    ctx.settings?.onChange(() => {
      icons.retry();
      draw();
    }),
    ctx.storage.onChange?.((key) => {
      if (key.startsWith('icon:')) icons.retry();
      redraw ??= window.setTimeout(() => {
        redraw = undefined;
        draw();
      }, REDRAW_DELAY_MS);
    }),
    ctx.ports?.on('add', (address) => addIfNew(address)),
    ctx.onCommand?.('add', ({ address, name }) => addIfNew(address, name)),
    ctx.search?.onQuery((query) =>
      findMatches(query, readBookmarks(store), ({ name, url, group = '' }) => [
        name,
        url.replace(/^https?:\/\/(www\.)?|[?#].*/g, ''),
        group,
      ]).map(({ name, url, group }) => ({ title: name, detail: group, url })),
    ),
  ];
  draw();

  return () => {
    clearTimeout(redraw);
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/bookmarks'] = mount;
