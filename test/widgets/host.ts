import { afterEach, beforeEach, vi } from 'vitest';

/** A Wednesday, in the time zone of the machine. */
export const START_MS = new Date(2026, 5, 17, 10, 0).getTime();
export const MINUTE_MS = 60_000;
export const DAY_MS = 1440 * MINUTE_MS;

const running = new Set();

beforeEach(() => vi.useFakeTimers({ now: START_MS }));
afterEach(() => {
  for (const widget of running) widget.stop();
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

/** Lets promises settle. */
export const settle = () => vi.advanceTimersByTimeAsync(0);

/** Creates one card's stored data. Widgets that share it behave like the same card in several tabs. */
export const createData = () => ({ values: new Map(), watchers: new Set(), full: false });

/** Starts a widget on ODD's plain `ctx`. */
export const startPlain = (slug, data = createData()) => mountWidget(slug, data, () => ({}));

/** Starts a widget on a `ctx` with a mock of every service. `overrides` adds or replaces members. */
export const start = (slug, data = createData(), overrides = {}) =>
  mountWidget(slug, data, (tools) => ({ ...createServices(tools), ...overrides }));

function mountWidget(slug, data, extend) {
  const listeners = new Map();
  const listen = (name, listener) => {
    listeners.set(name, listener);
    return () => listeners.delete(name);
  };
  const watcher = (key) => listeners.get('storage')?.(key);
  data.watchers.add(watcher);
  const notifyOtherTabs = (key) => {
    for (const other of data.watchers) if (other !== watcher) queueMicrotask(() => other(key));
  };
  const storage = {
    get: (key) => JSON.parse(data.values.get(key) ?? 'null'),
    set(key, value) {
      if (data.full) return false;
      data.values.set(key, JSON.stringify(value));
      notifyOtherTabs(key);
      return true;
    },
    remove(key) {
      data.values.delete(key);
      notifyOtherTabs(key);
    },
    clear: () => data.values.clear(),
  };
  const state = { settings: {}, visible: true };
  const ctx = { id: `odd/${slug}`, pluginUrl: '', storage, ...extend({ data, storage, listen, state }) };
  const container = document.body.appendChild(document.createElement('div'));
  const teardown = window.desktopModeWidgets[ctx.id](container, ctx);

  const findAll = (selector) => [...container.querySelectorAll(selector)];
  const getControlName = (control) => control.getAttribute('aria-label') ?? control.textContent.trim();
  /** Returns the first visible control with that name. If there is none, the name is used as a selector. */
  const find = (name) =>
    findAll('button, input, select, textarea').find(
      (control) => getControlName(control) === name && !control.closest('[hidden]'),
    ) ?? container.querySelector(name);
  const getElementText = (element) => element.textContent.replace(/\s+/g, ' ').trim();
  const widget = {
    ctx,
    container,
    listeners,
    find,
    findAll,
    getText: (selector) => getElementText(find(selector)),
    getTexts: (selector) => findAll(selector).map(getElementText),
    click: (name) => find(name).click(),
    press: (name, key, overrides) =>
      find(name).dispatchEvent(
        new KeyboardEvent('keydown', { key, bubbles: true, cancelable: true, ...overrides }),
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
    getEmitted: (output) =>
      ctx.ports.emit.mock.calls.filter(([id]) => id === output).map(([, value]) => value),
    stop() {
      if (running.delete(widget)) teardown();
      container.remove();
    },
  };
  running.add(widget);
  return widget;
}

function createServices({ data, storage, listen, state }) {
  const createObservable = (name) => ({
    get: () => state[name],
    onChange: (listener) => listen(name, listener),
  });
  const createNamedSubscriber = (kind) => (name, listener) => listen(`${kind}:${name}`, listener);
  const createSubscriber = (name) => (listener) => listen(name, listener);
  return {
    view: 'card',
    cardId: 'odd/card#2',
    search: { onQuery: createSubscriber('search'), onChoose: createSubscriber('choose') },
    storage: { ...storage, keys: () => [...data.values.keys()], onChange: createSubscriber('storage') },
    settings: { ...createObservable('settings'), open: vi.fn() },
    visible: createObservable('visible'),
    onRefresh: createSubscriber('refresh'),
    onCommand: createNamedSubscriber('command'),
    ports: { emit: vi.fn(), on: createNamedSubscriber('input'), onWire: createSubscriber('wire') },
    events: { publish: vi.fn(async () => {}), subscribe: createNamedSubscriber('event') },
    calls: {
      call: vi.fn(() => Promise.reject(new Error('Not installed.'))),
      expose: createNamedSubscriber('call'),
    },
    fullscreen: { open: vi.fn(), onBack: createSubscriber('back'), shortcut: createNamedSubscriber('keys') },
    notify: vi.fn(async () => {}),
    toast: vi.fn(),
  };
}
