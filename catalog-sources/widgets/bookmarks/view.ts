export const MARKUP = `
<div class="face">
  <div class="head">
    <div class="title"><h2 dir="auto"></h2><select aria-label="Group"></select></div>
    <button class="undo" hidden>Undo</button>
    <button class="edit-group" hidden>Group…</button>
    <button class="edit">Edit</button>
    <button class="add" aria-label="Add a bookmark">+</button>
  </div>
  <div class="tiles"></div>
  <button class="more" hidden></button>
  <div class="empty">
    <span class="samples" aria-hidden="true"><i style="--hue: 255">M</i><i style="--hue: 18">N</i><i style="--hue: 150">W</i></span>
    <p>Keep the sites you open every day here.</p>
    <div class="actions"><button class="add action primary">Add a site</button><button class="import action">Import…</button></div>
  </div>
</div>
<form class="link" hidden>
  <input name="address" aria-label="Address" placeholder="example.org" inputmode="url" dir="ltr" required autocomplete="off" spellcheck="false">
  <input name="label" aria-label="Name" placeholder="Name" autocomplete="off" dir="auto">
  <input name="group" aria-label="Group name" placeholder="Group" list="deskshop-bookmark-groups" autocomplete="off" dir="auto">
  <datalist id="deskshop-bookmark-groups"></datalist>
  <p role="alert" dir="auto"></p>
  <div class="actions">
    <button type="button" class="action delete">Delete</button>
    <button type="button" class="action first">Put first</button>
    <button type="button" class="action import">Import…</button>
    <button type="reset" class="action">Cancel</button>
    <button class="action primary">Save</button>
  </div>
</form>
<form class="group" hidden>
  <input name="renamed" aria-label="New name of the group" placeholder="No group" autocomplete="off" dir="auto">
  <div class="actions">
    <button type="button" class="action delete">Delete all</button>
    <button type="reset" class="action">Cancel</button>
    <button class="action primary">Rename</button>
  </div>
</form>
<input type="file" accept=".html,.htm,text/html" aria-label="File of bookmarks" hidden>`;

const createOption = (value: string, textContent = value) =>
  Object.assign(document.createElement('option'), { value, textContent });

/** The heading names the group that is shown. If there are others, it is also the menu that switches to them. */
export function drawGroups(root: HTMLElement, groups: string[], shown: string): void {
  const select = root.querySelector('select') as HTMLSelectElement;
  root.querySelector('h2')?.replaceChildren(shown.split(' / ').at(-1) || 'Bookmarks');
  select.hidden = groups.length < 2;
  select.replaceChildren(...groups.map((group) => createOption(group, group || 'Bookmarks')));
  select.value = shown;
  root
    .querySelector('datalist')
    ?.replaceChildren(...groups.filter(Boolean).map((group) => createOption(group)));
}

export function describeImport(added: number, total: number, skipped: number, isFull: boolean): string {
  const count = (n: number, one: string, many: string) => `${n.toLocaleString()} ${n === 1 ? one : many}`;
  return [
    `Imported ${count(added, 'bookmark', 'bookmarks')}.`,
    isFull && 'Storage is full, so the rest were left out.',
    !isFull && total > added && `${count(total - added, 'was', 'were')} here already.`,
    skipped > 0 && `${count(skipped, 'was not a web address', 'were not web addresses')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
