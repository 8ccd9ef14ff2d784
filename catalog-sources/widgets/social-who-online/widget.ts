import type { Social } from 'deskshop';
import { type App, defineWidget, type View } from '../../lib/social/app.ts';
import { type Child, h } from '../../lib/social/dom.ts';
import { renderInvisibleSwitch } from '../../lib/social/invisible.ts';
import { renderAvatar, renderEmpty, renderPerson, renderScroll } from '../../lib/social/parts.ts';
import '../../lib/social/social.css';
import './widget.css';

type Presence = Awaited<ReturnType<Social['listOnline']>>[number];

const MAX_ROWS = 200;

function createWhoIsOnline(app: App): View {
  const { social, ctx } = app;
  const saved = ctx.storage.get<{ version: number; name: string }>('room');
  /** Empty for everyone on the server. */
  let room = saved?.version === 1 && typeof saved.name === 'string' ? saved.name : '';
  let online: Presence[] = [];
  let writtenRooms: string[] = [];

  function choose({ target }: { target: HTMLSelectElement }): void {
    room = target.value;
    if (!saved || saved.version === 1) ctx.storage.set('room', { version: 1, name: room });
  }

  function renderPresence({ person, rooms }: Presence): Child {
    const isMe = person.id === app.me.id;
    const place = rooms.length > 0 && `In ${rooms.map((name) => `#${name}`).join(', ')}`;
    const details = [isMe && 'You', place].filter(Boolean).join(' · ');
    return h(
      'li.row',
      { key: person.id },
      renderAvatar(app, person, true),
      h('div.body', {}, renderPerson(app, person), details && h('small', {}, h('bdi', {}, details))),
    );
  }

  function render(): Child {
    const shown = online.filter(({ rooms }) => !room || rooms.includes(room));
    const names = new Set(['', room, ...writtenRooms, ...online.flatMap(({ rooms }) => rooms)]);
    const options = [...names].map((name) =>
      h('option', { key: name, value: name }, name ? `# ${name}` : 'Everyone'),
    );
    return [
      h(
        'header',
        {},
        h('h2', { dir: 'auto' }, `${shown.length.toLocaleString()} online`),
        h('span.gap'),
        h('select.pill', { 'aria-label': 'Where', value: room, oninput: choose }, options),
      ),
      renderScroll(
        'People who are online',
        h('ul', {}, shown.slice(0, MAX_ROWS).map(renderPresence)),
        shown.length > MAX_ROWS &&
          h('small.hint', {}, `And ${(shown.length - MAX_ROWS).toLocaleString()} more`),
        shown.length === 0 && renderEmpty(room ? 'No one is in this room' : 'No one is online'),
      ),
      renderInvisibleSwitch(app),
    ];
  }

  return {
    render,
    async load() {
      const [people, rooms] = await Promise.all([social.listOnline(), social.listRooms()]);
      online = people;
      writtenRooms = rooms.map(({ name }) => name);
    },
    onEvent(event) {
      if (event.type === 'presence' || (event.type === 'profile' && event.person.id === app.me.id))
        app.reload();
    },
  };
}

defineWidget('social-who-online', 'Who’s Online', createWhoIsOnline);
