import type { Json } from '../common/json.ts';
import type { Guest } from '../sandbox/guest/guest.ts';
import type { Unsubscribe, WidgetContext } from '../sdk/context.ts';

type Services = Pick<
  WidgetContext,
  | 'settings'
  | 'fullscreen'
  | 'ports'
  | 'events'
  | 'calls'
  | 'files'
  | 'queue'
  | 'notify'
  | 'onCommand'
  | 'wordpress'
>;

/** Completes `ctx` with the services. Every frame loads this, so all checking is left to the host. */
export default function addServices(guest: Guest): void {
  const { call, on, answer } = guest;
  const tell = (method: string, args: object = {}): void => void call(method, args).catch(guest.report);

  let settings = (guest.initialState.settings ?? {}) as Record<string, Json>;
  on<typeof settings>('settings', (values) => {
    settings = values;
  });

  // What the listener now running was told. An emit hands it back, so the host can follow a value round a loop.
  let cause: Json | undefined;
  const onPort = <T>(event: string, listener: (data: T) => void): Unsubscribe =>
    on<T & { cause: Json }>(event, (data) => {
      cause = data.cause;
      try {
        listener(data);
      } finally {
        cause = undefined;
      }
    });

  const shortcuts = new Set<(event: KeyboardEvent) => void>();
  guest.listen(
    'keydown',
    (event) => {
      for (const shortcut of shortcuts) shortcut(event);
    },
    true,
  );
  on('focus', () => focus());

  const services: Services = {
    settings: {
      get: () => settings,
      onChange: (listener) => on('settings', listener),
      open: () => tell('settings.open'),
      set: (values) => call('settings.set', { values }),
    },
    fullscreen: {
      open: (view) => tell('fullscreen.open', typeof view === 'string' ? { view } : {}),
      close: () => tell('fullscreen.close'),
      setTitle: (title) => tell('fullscreen.setTitle', { title }),
      onBack: (handler) => answer('back', handler),
      shortcut(keys, handler) {
        const shortcut = (event: KeyboardEvent): void => {
          if (!isPress(keys, event)) return;
          event.preventDefault();
          handler(event);
        };
        shortcuts.add(shortcut);
        return () => shortcuts.delete(shortcut);
      },
    },
    ports: {
      emit: (output, value) => tell('ports.emit', { output, value, cause }),
      on: (input, listener) =>
        onPort<{ input: string; value: Json; from: string }>('input', (data) => {
          if (input === '*' || input === data.input) listener(data.value, data.input, data.from);
        }),
      onWire(listener) {
        tell('ports.watch');
        return onPort<{ output: string }>('wire', (data) => listener(data.output));
      },
    },
    events: {
      publish: (topic, payload) => call('events.publish', { topic, payload }),
      subscribe(topic, listener) {
        tell('events.subscribe', { topic });
        return on<{ topic: string; payload: Json; from: string }>(`event:${topic}`, (data) =>
          listener(data.payload, data.topic, data.from),
        );
      },
    },
    calls: {
      call: (slug, name, payload, options) => call('calls.call', { ...options, slug, name, payload }),
      expose: (name, handler) =>
        answer<{ payload: Json; from: string }>(`call:${name}`, (data) => handler(data.payload, data.from)),
    },
    files: {
      read: (path) => call('files.read', { path }),
      write: (path, text) => call('files.write', { path, text }),
      remove: (path) => call('files.remove', { path }),
      list: () => call('files.list', {}),
    },
    queue: {
      enqueue: (topic, payload, options) => call('queue.enqueue', { ...options, topic, payload }),
      consume: (topic, options) => call('queue.consume', { ...options, topic }),
      ack: (id) => call('queue.ack', { id }),
      nack: (id, options) => call('queue.nack', { ...options, id }),
      deadLetters: (topic) => call('queue.deadLetters', { topic }),
    },
    notify: (notification) => call('notifications.show', notification),
    onCommand: (id, handler) => answer(`command:${id}`, handler),
    wordpress: { get: (route, query) => call('wordpress.get', { route, query }) },
  };
  Object.assign(guest.ctx, services);
}

function isPress(keys: string, event: KeyboardEvent): boolean {
  const key = keys.replace(/^(\w+\+)*/, '').toLowerCase();
  // Shift is how some keyboards type `?` or `+`, and Option turns a letter into a symbol.
  const symbol = /^\W$/.test(key);
  return (
    (key === event.key.toLowerCase() || (event.altKey ? 'key' : '') + key === event.code.toLowerCase()) &&
    /(ctrl|cmd|meta)\+/i.test(keys) === (event.ctrlKey || event.metaKey) &&
    /alt\+/i.test(keys) === event.altKey &&
    (symbol || /shift\+/i.test(keys) === event.shiftKey)
  );
}
