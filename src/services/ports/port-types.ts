import type { Port } from '../../bundle/bundle.ts';
import type { Json } from '../../common/json.ts';

export type PortKind = 'number' | 'string' | 'boolean' | 'object' | 'array' | 'trigger' | 'any';

const NAMES: [PortKind, RegExp][] = [
  ['array', /^(array|list)(<.*>)?$|\[\]$/],
  ['number', /^(number|integer|int|float|double)$/],
  ['string', /^(string|text|url|colou?r)$/],
  ['boolean', /^bool(ean)?$/],
  ['object', /^(object|record|map)$/],
  ['trigger', /^(trigger|signal|void)$/],
];

/** Hosts name their types freely. One that we do not know connects to everything. */
export function portKind(port: Port): PortKind {
  const name = port.type.trim().toLowerCase();
  return NAMES.find(([, pattern]) => pattern.test(name))?.[0] ?? 'any';
}

export function canConnect(output: Port, input: Port): boolean {
  const [gives, takes] = [portKind(output), portKind(input)];
  return gives === takes || gives === 'any' || takes === 'any' || takes === 'trigger';
}

export function carries(port: Port, value: Json): boolean {
  const kind = portKind(port);
  return port.loose === true || ['any', 'trigger', typeOf(value)].includes(kind);
}

export function typeOf(value: Json): string {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : typeof value;
}
