import type { Guest } from './guest.ts';

/**
 * Traces the other common entry points into a bundle's code. Each costs a message, so this is enabled only
 * after a freeze that could not be attributed to a frame.
 */
export default function enableDetailedTracing({ busy }: Guest): void {
  const traceCallback = (callback: (...args: unknown[]) => unknown) =>
    function (this: unknown, ...args: unknown[]): unknown {
      busy();
      return callback.apply(this, args);
    };

  function patch(owner: object, name: string, handler: ProxyHandler<(...args: unknown[]) => unknown>): void {
    const original = Reflect.get(owner, name);
    if (original) Reflect.set(owner, name, new Proxy(original, handler));
  }

  for (const name of ['requestAnimationFrame', 'requestIdleCallback']) {
    patch(window, name, {
      apply: (schedule, _, [callback, ...rest]) => schedule(traceCallback(callback), ...rest),
    });
  }
  for (const name of ['ResizeObserver', 'IntersectionObserver', 'MutationObserver']) {
    patch(window, name, {
      construct: (observer, [callback, ...rest], subclass) =>
        Reflect.construct(observer, [traceCallback(callback), ...rest], subclass),
    });
  }

  // These listeners are added before any of the bundle's, so they run first.
  for (const name of [
    'MessageChannel',
    'BroadcastChannel',
    'Worker',
    'WebSocket',
    'EventSource',
    'XMLHttpRequest',
  ]) {
    patch(window, name, {
      construct(original, args, subclass) {
        const instance = Reflect.construct(original, args, subclass);
        for (const target of instance.port1 ? [instance.port1, instance.port2] : [instance]) {
          for (const type of ['message', 'readystatechange']) target.addEventListener(type, busy);
        }
        return instance;
      },
    });
  }
  for (const type of [
    'message',
    'resize',
    'pointermove',
    'wheel',
    'scroll',
    'keyup',
    'load',
    'animationend',
  ]) {
    addEventListener(type, busy, true);
  }

  const bodyReaders = ['text', 'json', 'arrayBuffer', 'blob'];
  const asyncMethods: [object, string[]][] = [
    [window, ['fetch']],
    [Response.prototype, bodyReaders],
    [Blob.prototype, bodyReaders],
  ];
  for (const [owner, names] of asyncMethods) {
    for (const name of names) {
      patch(owner, name, {
        apply: (read, self, args) => (read.apply(self, args) as Promise<unknown>).finally(busy),
      });
    }
  }
}
