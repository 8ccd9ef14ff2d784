import { afterEach, beforeEach, vi } from 'vitest';

/** A Wednesday, in the time zone of the machine. */
export const START = new Date(2026, 5, 17, 10, 0).getTime();
export const MINUTE = 60_000;
export const DAY = 1440 * MINUTE;

const running = new Set();

beforeEach(() => vi.useFakeTimers({ now: START }));
afterEach(() => {
  for (const widget of running) widget.stop();
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** Lets promises settle. */
export const settle = () => vi.advanceTimersByTimeAsync(0);

/** One copy's stored data. Widgets that are started on the same one are like tabs. */
export const newData = () => ({ values: new Map(), watchers: new Set(), full: false });

/** Starts a widget on ODD's plain `ctx`. */
export const startPlain = (slug, data = newData()) => run(slug, data, () => ({}));

/** Starts a widget on a `ctx` with stand-ins for every service. `more` adds to it. */
export const start = (slug, data = newData(), more = {}) =>
  run(slug, data, (tools) => ({ ...services(tools), ...more }));

function run(slug, data, extend) {
  const listeners = new Map();
  const listen = (name, listener) => {
    listeners.set(name, listener);
    return () => listeners.delete(name);
  };
  const watcher = (key) => listeners.get('storage')?.(key);
  data.watchers.add(watcher);
  const tellOthers = (key) => {
    for (const other of data.watchers) if (other !== watcher) queueMicrotask(() => other(key));
  };
  const storage = {
    get: (key) => JSON.parse(data.values.get(key) ?? 'null'),
    set(key, value) {
      if (data.full) return false;
      data.values.set(key, JSON.stringify(value));
      tellOthers(key);
      return true;
    },
    remove(key) {
      data.values.delete(key);
      tellOthers(key);
    },
    clear: () => data.values.clear(),
  };
  const state = { settings: {}, visible: true };
  const ctx = { id: `odd/${slug}`, pluginUrl: '', storage, ...extend({ data, storage, listen, state }) };
  const container = document.body.appendChild(document.createElement('div'));
  const teardown = window.desktopModeWidgets[ctx.id](container, ctx);

  const all = (selector) => [...container.querySelectorAll(selector)];
  const nameOf = (control) => control.getAttribute('aria-label') ?? control.textContent.trim();
  /** The first control with that name, or else the first match of it as a selector. */
  const find = (name) =>
    all('button, input, select, textarea').find(
      (control) => nameOf(control) === name && !control.closest('[hidden]'),
    ) ?? container.querySelector(name);
  const textOf = (element) => element.textContent.replace(/\s+/g, ' ').trim();
  const widget = {
    ctx,
    container,
    listeners,
    find,
    all,
    text: (selector) => textOf(find(selector)),
    texts: (selector) => all(selector).map(textOf),
    click: (name) => find(name).click(),
    press: (name, key, more) =>
      find(name).dispatchEvent(
        new KeyboardEvent('keydown', { key, bubbles: true, cancelable: true, ...more }),
      ),
    type(name, value) {
      const control = find(name);
      control.value = value;
      for (const type of ['input', 'change']) control.dispatchEvent(new Event(type, { bubbles: true }));
    },
    enter(name, value) {
      widget.type(name, value);
      find(name).form.dispatchEvent(new Event('submit', { cancelable: true }));
    },
    /** Acts as the desktop: `fire('command:add', {text})`, `fire('input:value', 3)`, `fire('call:list')`. */
    fire: (name, value) => listeners.get(name)(value),
    set(name, value) {
      state[name] = value;
      listeners.get(name)?.(value);
    },
    sent: (output) => ctx.ports.emit.mock.calls.filter(([id]) => id === output).map(([, value]) => value),
    stop() {
      if (running.delete(widget)) teardown();
      container.remove();
    },
  };
  running.add(widget);
  return widget;
}

function services({ data, storage, listen, state }) {
  const live = (name) => ({ get: () => state[name], onChange: (listener) => listen(name, listener) });
  const named = (kind) => (name, listener) => listen(`${kind}:${name}`, listener);
  const single = (name) => (listener) => listen(name, listener);
  return {
    view: 'card',
    storage: { ...storage, keys: () => [...data.values.keys()], onChange: single('storage') },
    settings: { ...live('settings'), open: vi.fn() },
    visible: live('visible'),
    onRefresh: single('refresh'),
    onCommand: named('command'),
    ports: { emit: vi.fn(), on: named('input'), onWire: single('wire') },
    events: { publish: vi.fn(async () => {}), subscribe: named('event') },
    calls: { call: vi.fn(() => Promise.reject(new Error('Not installed.'))), expose: named('call') },
    fullscreen: { open: vi.fn(), onBack: single('back'), shortcut: named('keys') },
    notify: vi.fn(async () => {}),
    toast: vi.fn(),
  };
}
