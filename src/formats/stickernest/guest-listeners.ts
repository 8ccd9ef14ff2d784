export interface WidgetEvent {
  type: string;
  payload: unknown;
  scope: 'canvas' | 'widget';
  sourceWidgetId: string;
  timestamp: number;
}

export type Handler = (first: unknown, second: unknown) => unknown;

/**
 * Returns a payload that also has the event's `type` and `payload`, for a handler that passes it on to code
 * that expects an event.
 */
function addEventFields({ type, payload }: WidgetEvent): unknown {
  if (typeof payload !== 'object' || payload === null) return payload;
  const copy = structuredClone(payload);
  for (const [key, value] of Object.entries({ type, payload })) {
    if (!(key in copy)) Object.defineProperty(copy, key, { value, writable: true, configurable: true });
  }
  return copy;
}

/**
 * StickerNest calls handlers with `(payload, event)`, but many widgets were written for `(event)`, and some
 * for `(payload, type)`. This reads the handler's source to find out which it expects.
 */
export function adaptHandler(handler: Handler, name: string): (event: WidgetEvent) => unknown {
  const source = String(handler);
  const [, inBrackets, bare] = source.match(/^(?:async\s*)?(?:[\w$\s]*\(([^)]*)\)|([\w$]+))/) ?? [];
  const parameters = (inBrackets ?? bare ?? '').trim();
  const [first = '', second = ''] = parameters.startsWith('{') ? [] : (parameters.match(/[\w$]+/g) ?? []);
  const reads = (member: string): boolean => {
    const subject = first.replaceAll('$', '\\$');
    const use = `(?<![\\w$.])${subject}\\??\\.${member}\\b|\\{[^{}]*\\b${member}\\b[^{}]*\\}\\s*=\\s*${subject}\\b(?!\\??\\.)`;
    return first ? new RegExp(use).test(source) : new RegExp(`\\b${member}\\b`).test(parameters);
  };
  const wantsEvent = handler.length < 2 && (reads('payload') || (name === '*' && first !== 'payload'));
  if (wantsEvent) return (event) => handler(event, event);
  return (event) => handler(addEventFields(event), /type|name/i.test(second) ? event.type : event);
}
