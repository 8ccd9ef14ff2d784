import type { SocialPerson } from 'deskshop';
import { type App, defineWidget, type View } from '../../lib/social/app.ts';
import { type Child, h, icon, iconButton } from '../../lib/social/dom.ts';
import {
  BACK_ICON,
  formatName,
  PLUS_ICON,
  renderAvatar,
  renderScroll,
  renderTime,
} from '../../lib/social/parts.ts';
import '../../lib/social/social.css';
import './widget.css';
import { createThread } from '../../lib/social/thread.ts';

const DEFAULT_ROOM = 'global';
const ROOM_NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N} _.:/#-]{0,99}$/u;
const NAME_RULE = 'Start with a letter or digit, and use only those, spaces and _ . : / # -';
const DOWN_ICON = 'M6 8l4 4 4-4';
const MAX_AVATARS = 3;

function createChat(app: App): View {
  const { social } = app;
  const saved = app.ctx.storage.get<{ version: number; name: string }>('room');
  let room = saved?.version === 1 && ROOM_NAME.test(saved.name) ? saved.name : DEFAULT_ROOM;
  let thread = createThread(app, { room });
  let here: SocialPerson[] = [];
  let presenceCount = 0;
  /** The room that the others were told that the user is in. */
  let announced: string | null = null;
  let chooser:
    | { rooms: { name: string; lastMessageAt?: number }[]; name: string; problem?: string }
    | undefined;

  async function loadHere(): Promise<void> {
    const [asked, countBefore] = [room, presenceCount];
    const online = await social.listOnline({ room });
    // The reply may be older than an event that came meanwhile.
    if (presenceCount !== countBefore) return loadHere();
    if (asked === room) here = online.map(({ person }) => person);
  }

  function enter(name: string): void {
    chooser = undefined;
    if (name === room) return;
    room = name;
    here = [];
    thread = createThread(app, { room });
    if (!saved || saved.version === 1) app.ctx.storage.set('room', { version: 1, name });
    app.reload();
  }

  async function openChooser(): Promise<void> {
    const listed = await social.listRooms();
    const unlisted = [...new Set([room, DEFAULT_ROOM])].filter(
      (own) => !listed.some(({ name }) => name === own),
    );
    chooser = { rooms: [...listed, ...unlisted.map((name) => ({ name }))], name: '' };
  }

  function renderChooser(state: NonNullable<typeof chooser>): Child {
    function start(): void {
      const name = state.name.trim().replace(/^#\s*/, '').normalize();
      // "Family" should lead to the room "family", and not start a second one beside it.
      const existing = state.rooms.find((other) => other.name.toLowerCase() === name.toLowerCase());
      if (ROOM_NAME.test(name)) enter(existing?.name ?? name);
      else state.problem = NAME_RULE;
    }
    function oninput({ target }: { target: HTMLInputElement }): void {
      Object.assign(state, { name: target.value, problem: undefined });
    }
    const rows = state.rooms.map(({ name, lastMessageAt }) =>
      h(
        'li',
        { key: name },
        h(
          'button.row',
          { type: 'button', 'aria-current': name === room, onclick: () => enter(name) },
          h('span.avatar', { 'aria-hidden': true }, '#'),
          h('span.body', {}, h('span.name', {}, h('bdi', {}, name))),
          lastMessageAt !== undefined && renderTime(lastMessageAt),
        ),
      ),
    );
    const field = { 'aria-label': 'New room', placeholder: 'New room', maxlength: '100', dir: 'auto' };
    return [
      h(
        'header',
        { key: 'rooms' },
        iconButton('Back', BACK_ICON, () => enter(room)),
        h('h2', {}, 'Rooms'),
      ),
      renderScroll(
        'Rooms',
        h('ul', {}, rows),
        h('small.hint', {}, 'Everyone on this server can read every room.'),
      ),
      h(
        'form.composer',
        { onsubmit: start },
        h('input.field', { ...field, value: state.name, oninput }),
        iconButton('Start the room', PLUS_ICON, start),
        state.problem && h('p.warning', { role: 'alert' }, state.problem),
      ),
    ];
  }

  function renderHeader(): Child {
    const names = `Here now: ${here.map((person) => formatName(app.getLatest(person))).join(', ')}`;
    const choose = { type: 'button', title: 'Choose a room', onclick: () => app.act(openChooser) };
    return h(
      'header',
      {},
      h('h2', {}, h('button.room', choose, h('bdi', {}, `# ${room}`), icon(DOWN_ICON))),
      here.length > 0 &&
        h(
          'span.here',
          { role: 'img', 'aria-label': names, title: names },
          here.slice(0, MAX_AVATARS).map((person) => renderAvatar(app, person)),
          h('small', {}, h('bdi', {}, `${here.length.toLocaleString()} here`)),
        ),
    );
  }

  return {
    load: () => Promise.all([thread.load(), loadHere()]),
    render: () => (chooser ? renderChooser(chooser) : [renderHeader(), thread.render()]),
    onEvent(event) {
      thread.onEvent(event);
      if (event.type !== 'presence') return;
      presenceCount++;
      here = here.filter(({ id }) => id !== event.person.id);
      if (event.isOnline && event.rooms.includes(room)) here.push(event.person);
    },
    afterDraw() {
      const current = app.isVisible() ? room : null;
      if (current === announced) return;
      announced = current;
      // Chatting works without it, so a failure is not reported.
      social.setRoom({ room: current }).catch(() => {});
    },
  };
}

defineWidget('social-chat', 'Chat', createChat);
