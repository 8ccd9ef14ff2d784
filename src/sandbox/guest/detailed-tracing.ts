import type { Guest } from './guest.ts';

/**
 * After a freeze that no frame owned up to, marks every other common way into a bundle's code. This costs a
 * message each time, so it is not done before.
 */
export default function enableDetailedTracing({ busy }: Guest): void {
  const marked = (callback: (...args: unknown[]) => unknown) =>
    function (this: unknown, ...args: unknown[]): unknown {
      busy();
      return callback.apply(this, args);
    };

  function patch(owner: object, name: string, handler: ProxyHandler<(...args: unknown[]) => unknown>): void {
    const original = Reflect.get(owner, name);
    if (original) Reflect.set(owner, name, new Proxy(original, handler));
  }

  for (const name of ['requestAnimationFrame', 'requestIdleCallback']) {
    patch(window, name, { apply: (schedule, _, [callback, ...rest]) => schedule(marked(callback), ...rest) });
  }
  for (const name of ['ResizeObserver', 'IntersectionObserver', 'MutationObserver']) {
    patch(window, name, {
      construct: (observer, [callback, ...rest], subclass) =>
        Reflect.construct(observer, [marked(callback), ...rest], subclass),
    });
  }

  // A listener that was added first runs first.
  for (const name of [
    'MessageChannel',
    'BroadcastChannel',
    'Worker',
    'WebSocket',
    'EventSource',
    'XMLHttpRequest',
  ]) {
    patch(window, name, {
      construct(made, args, subclass) {
        const instance = Reflect.construct(made, args, subclass);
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

  const reading = ['text', 'json', 'arrayBuffer', 'blob'];
  const promising: [object, string[]][] = [
    [window, ['fetch']],
    [Response.prototype, reading],
    [Blob.prototype, reading],
  ];
  for (const [owner, names] of promising) {
    for (const name of names) {
      patch(owner, name, {
        apply: (read, self, args) => (read.apply(self, args) as Promise<unknown>).finally(busy),
      });
    }
  }
}
