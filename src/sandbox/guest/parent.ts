/**
 * Replaces `window.parent`, for bundles that talk to their host with `postMessage`. Returns a function that
 * sends the bundle a message from that parent. Both directions are asynchronous and copy their data, as real
 * messages do.
 */
export function replaceParent(
  onMessage: (data: unknown) => void,
  extras: object = {},
): (data: unknown) => void {
  const deliver = (data: unknown, receive: (copy: unknown) => void): void => {
    const copy = structuredClone(data);
    setTimeout(() => receive(copy));
  };
  const source = { ...extras, postMessage: (data: unknown): void => deliver(data, onMessage) };
  Object.assign(window, { parent: source });
  return (data) =>
    deliver(data, (copy) => {
      const event = new MessageEvent('message', { data: copy, origin: location.origin });
      dispatchEvent(Object.defineProperty(event, 'source', { value: source }));
    });
}
