// The handlers of notes/main.py, with the requests that the SDK's clients make for them.
import { existsSync, readFileSync, writeSync } from 'node:fs';

const STORE = 'internal/store';
const contexts = [];
let release;
const gate = new Promise((resolve) => {
  release = resolve;
});

const success = (data, summary = '', more = {}) => ({
  status: 'success',
  data: data ?? null,
  summary,
  ...more,
});
const node = (type, props) => ({ type, props });
const call = (name, params) => ({ action: 'call', function: name, params });
const create = async (ctx, collection, data) => (await ctx.gateway('POST', STORE, { collection, data })).json;
const record = async (ctx, text) => void (await create(ctx, 'log', { text }));
const count = async (ctx, body = {}, options = {}) =>
  (await ctx.gateway('POST', `${STORE}/notes/count`, body, options)).json.count;
const emit = async (ctx, name, data) => void (await ctx.gateway('POST', 'bridge/events', { name, data }));

function fail(message, code) {
  throw { message, code };
}

export function describeExtension() {
  const text = { type: 'string' };
  const describeFunction = (name, actionType, properties, event = '') => {
    const parameters = { type: 'object', properties, required: Object.keys(properties).slice(0, 1) };
    return { name, description: '', parameters, actionType, event, isForPrograms: false };
  };
  const panel = { icon: '', refresh: 'manual', isOverlay: false, width: null };
  return {
    sdkVersion: existsSync('sdk-version') ? readFileSync('sdk-version', 'utf8') : '5.11.0',
    appId: 'notes',
    version: existsSync('version') ? readFileSync('version', 'utf8') : '1.0.0',
    title: 'Notes',
    description: 'Keeps short notes, and uses everything that the server offers.',
    icon: 'icon.svg',
    functions: [
      describeFunction('add_note', 'write', { text, rank: { type: 'integer', default: 0 } }, 'added'),
      describeFunction('delete_note', 'destructive', { id: text }),
      describeFunction('count_later', 'write', {}),
      describeFunction('act', 'read', { action: text }),
    ],
    panels: [
      { ...panel, id: 'secrets', slot: 'right', title: 'Secrets', icon: 'KeyRound' },
      {
        ...panel,
        id: 'list',
        slot: 'left',
        title: 'Notes',
        icon: 'StickyNote',
        refresh: 'on_event:notes.added',
      },
      { ...panel, id: 'detail', slot: 'center', title: 'Note', isOverlay: true },
    ],
    skeletons: [{ section: 'totals', description: 'Skeleton refresh: totals', ttl: 120, alerts: true }],
    secrets: [
      { name: 'api_key', description: 'The key of the service.', writeMode: 'user', maxBytes: 20 },
      { name: 'session', description: 'Set after signing in.', writeMode: 'extension', maxBytes: 4096 },
    ],
    schedules: [{ name: 'nightly', cron: '0 3 * * *' }],
    emits: [],
    subscriptions: ['notes.added', 'echo'],
    hooks: ['on_install', 'on_uninstall', 'on_upgrade:1.10.0', 'on_upgrade:1.2.0'],
    hasHealthCheck: true,
    unserved: [],
  };
}

const actions = {
  async edit(ctx, { id, data, etag }) {
    const { status, json } = await ctx.gateway('PATCH', `${STORE}/notes/${id}`, { data, if_match: etag });
    return status === 409 ? { conflict: json.current_etag } : json.data;
  },
  async find(ctx, { collection = 'notes', where = {}, order = null, limit = 100 }) {
    const page = (
      await ctx.gateway('POST', `${STORE}/${collection}/query`, { where, order_by: order, limit })
    ).json;
    const { count } = (await ctx.gateway('POST', `${STORE}/${collection}/count`, { where })).json;
    return { texts: page.data.map(({ data }) => data.text), hasMore: page.has_more, count };
  },
  read: async (ctx, { id }) => (await ctx.gateway('GET', `${STORE}/notes/${id}`)).json.etag,
  async cached(ctx, { text }) {
    const path = `internal/extcache/notes/${ctx.user.id}/note/2c70e12b7a0646f9`;
    const { status, json } = await ctx.gateway('GET', path);
    if (status === 200) return json.data.text;
    await ctx.gateway('PUT', path, { envelope: { data: { text } }, ttl_seconds: 60 });
    return text;
  },
  async secrets(ctx) {
    await ctx.gateway('PUT', 'secrets/notes/session', { value: 'from the extension' });
    const { value = null } = (await ctx.gateway('GET', 'secrets/notes/api_key')).json;
    return [value, (await ctx.gateway('GET', 'secrets/notes/api_key/meta')).json.is_set];
  },
  async files(ctx, { text }) {
    if (text) {
      const body = new FormData();
      body.set('path', 'a/b.txt');
      body.set('file', new Blob([text], { type: 'text/plain' }), 'a/b.txt');
      const form = new Response(body);
      await ctx.gateway('POST', 'internal/storage/upload', null, {
        type: form.headers.get('content-type'),
        body: await form.text(),
      });
    }
    const { files } = (await ctx.gateway('GET', 'internal/storage/list?prefix=a%2F')).json;
    return Promise.all(
      files.map(
        async ({ path }) => (await ctx.gateway('GET', `internal/storage/download?path=${path}`)).text,
      ),
    );
  },
  async fetch(ctx, { url }) {
    const { status, json } = await ctx.request('POST', url, { json: { hello: 'wörld' } });
    return [status, json];
  },
  claim: (ctx, { user_id }) => count(ctx, { user_id }),
  async wait(ctx) {
    contexts.push(ctx);
    console.error('INFO waiting');
    await gate;
    return ctx.user.id;
  },
  release: () => release(),
  spawn(ctx) {
    const report = (error) => ctx.gateway('POST', 'bridge/finished', { function: '', outcome: { error } });
    ctx.tasks.push(actions.edit(ctx, { id: 'gone', data: {} }).catch(report));
  },
  borrow: (ctx) => count(contexts[0], {}, { caller: ctx.run }),
  notify: async (ctx) => void (await ctx.gateway('POST', 'internal/notify', { message: 'Hello' })),
  emit: (ctx, { name }) => emit(ctx, name, { id: 'emitted' }),
  config: () => 20,
  ai: (ctx) => ctx.gateway('POST', 'internal/ai/complete', { prompt: 'Hello' }),
  pid: () => process.pid,
  raise: () => fail('ZeroDivisionError: division by zero'),
  cancelled: () => fail('CancelledError: not needed'),
  crash: () => process.exit(3),
  block() {
    writeSync(2, 'blocking\n');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  },
};

export const handlers = {
  function: {
    act: async (ctx, { action, ...params }) => success(await actions[action](ctx, params)),
    async add_note(ctx, { text, rank }) {
      if (text === undefined) fail('text: Field required.', 'invalid_arguments');
      console.error('{"type": "printed in a handler"}\nINFO adding a note');
      const { id } = await create(ctx, 'notes', { text, rank: rank || 0 });
      return success({ id }, 'Added.', { refresh_panels: ['list'] });
    },
    async delete_note(ctx, { id }) {
      if ((await ctx.gateway('DELETE', `${STORE}/notes/${id}`)).status === 200)
        return success({}, 'Deleted.');
      return { status: 'error', data: {}, summary: '', error: 'No such note.', error_code: 'NOTE_MISSING' };
    },
    count_later(ctx) {
      async function finish() {
        await ctx.gateway('POST', 'bridge/progress', { percent: 50, message: 'Counting' });
        const value = success({}, `Counted ${await count(ctx)}.`);
        await ctx.gateway('POST', 'bridge/finished', { function: 'count_later', outcome: { value } });
      }
      ctx.tasks.push(gate.then(finish));
      return success({ task_id: '1' }, 'Started.', { is_pending: true });
    },
  },
  panel: {
    async list(ctx) {
      const items = (await ctx.gateway('POST', `${STORE}/notes/query`, {})).json.data.map(({ id, data }) => {
        const remove = { icon: 'Trash2', on_click: call('delete_note', { id }) };
        return node('ListItem', {
          id,
          title: data.text,
          on_click: call('__panel__detail', { id }),
          actions: [remove],
        });
      });
      const input = node('Input', { param_name: 'text', label: 'Text', value: '' });
      const form = node('Form', { children: [input], action: 'add_note', submit_label: 'Add' });
      return { ui: node('Stack', { children: [form, node('List', { items })] }), panel_id: 'list' };
    },
    async detail(ctx, { id }) {
      const { data } = (await ctx.gateway('GET', `${STORE}/notes/${id}`)).json;
      return { ui: node('Html', { content: data.text, sandbox: true }), panel_id: 'detail' };
    },
    secrets: () => fail("TypeError: Text() got an unexpected keyword argument 'color'"),
  },
  skeleton: {
    async totals(ctx) {
      const { data } = (await ctx.gateway('GET', `internal/skeleton/notes/${ctx.user.id}/totals`)).json;
      return { response: { notes: await count(ctx), runs: (data?.runs ?? 0) + 1 } };
    },
  },
  alert: {
    totals: (_, { old, new: now }) => ({
      response: old.notes === now.notes ? '' : `Now ${now.notes} notes.`,
    }),
  },
  schedule: { nightly: async (ctx) => ((await count(ctx)) ? record(ctx, 'nightly') : null) },
  event: {
    'notes.added': (ctx, { event_type, data }) => record(ctx, `${event_type} ${data.id}`),
    echo: (ctx, { data }) => record(ctx, 'echo').then(() => emit(ctx, 'echo', data)),
  },
  hook: {
    on_install: (ctx) =>
      record(ctx, 'install').then(() => existsSync('broken') && fail('ValueError: broken')),
    on_uninstall: (ctx) => record(ctx, 'uninstall'),
    'on_upgrade:1.10.0': (ctx) => record(ctx, '1.10.0'),
    'on_upgrade:1.2.0': (ctx) => record(ctx, '1.2.0'),
  },
  health: {
    '': async (ctx) =>
      (await count(ctx)) === 0 && !existsSync('broken')
        ? { status: 'ok' }
        : { status: 'unhealthy', message: 'It is broken.' },
  },
};
