import { h, options, render } from 'preact';
import { onTestFinished, vi } from 'vitest';
import { ExtensionWindow } from '../../../../src/formats/connector/imperal/window.tsx';

export const node = (type, props = {}) => ({ type, props });
export const call = (name, params = {}) => ({ action: 'call', function: name, params });

export async function settle() {
  await vi.advanceTimersByTimeAsync(200);
}

export const find = (selector) => document.querySelector(selector);
export const findButton = (name) =>
  [...document.querySelectorAll('button')].findLast(
    (each) => (each.getAttribute('aria-label') ?? each.textContent) === name,
  );

export async function click(target) {
  (typeof target === 'string' ? findButton(target) : target).click();
  await settle();
}

export async function enter(selector, value, type = 'input') {
  Object.assign(find(selector), { value }).dispatchEvent(new Event(type, { bubbles: true }));
  await settle();
}

export async function fire(selector, event) {
  find(selector).dispatchEvent(event);
  await settle();
}

/** `panels` maps an id to a function that draws the panel, or to `{draw}` with more of its description. */
export async function openWindow(panels) {
  vi.useFakeTimers();
  // Preact would wait for one of happy-dom's frames, which do not follow the fake clock.
  options.requestAnimationFrame = (run) => setTimeout(run);
  const entries = Object.entries(panels).map(([id, panel]) => ({
    id,
    slot: 'center',
    title: id,
    icon: '',
    isOverlay: false,
    width: null,
    events: [],
    intervalSeconds: 0,
    ...(typeof panel === 'function' ? { draw: panel } : panel),
  }));
  const listeners = {};
  const listen = (name) => (listener) => {
    listeners[name] = listener;
    return () => delete listeners[name];
  };
  const loads = [];
  const client = {
    definition: {
      functions: [
        { name: 'save', title: 'Save it', effect: 'write' },
        { name: 'look', title: 'Look', effect: 'read' },
        { name: 'wipe', title: 'Wipe', effect: 'destructive' },
      ],
      viewData: { appId: 'app', panels: entries, icons: {} },
    },
    call: vi.fn(async () => ({ ok: true, data: {}, summary: 'Saved.' })),
    async request(method, { id, params, url } = {}) {
      if (method === 'media') return `data:image/png,${url.length}`;
      if (method === 'listSecrets')
        return [{ name: 'api_key', description: '', isSet: false, isEditable: true }];
      loads.push(id);
      const ui = await entries.find((panel) => panel.id === id).draw(params);
      return { ui: structuredClone(ui), icons: { Star: '<path/>' } };
    },
    onEvent: listen('event'),
    onMissed: listen('missed'),
  };
  const guest = {
    frame: { notify: vi.fn() },
    ctx: { theme: { get: () => ({ mode: 'light' }), onChange: () => () => {} } },
  };
  const root = document.body.appendChild(document.createElement('div'));
  render(h(ExtensionWindow, { guest, client }), root);
  onTestFinished(() => {
    render(null, root);
    root.remove();
    vi.useRealTimers();
  });
  await settle();
  async function emit(name, data?) {
    if (name) listeners.event({ name, data });
    else listeners.missed();
    await settle();
  }
  return { client, guest, loads, emit };
}

export const draw = (ui) => openWindow({ main: () => ui });
