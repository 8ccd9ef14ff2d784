import type { Port } from '../../bundle/bundle.ts';
import type { Json } from '../../common/json.ts';

export type PortKind = 'number' | 'string' | 'boolean' | 'object' | 'array' | 'trigger' | 'any';

const KIND_PATTERNS: [PortKind, RegExp][] = [
  ['array', /^(array|list)(<.*>)?$|\[\]$/],
  ['number', /^(number|integer|int|float|double)$/],
  ['string', /^(string|text|url|colou?r)$/],
  ['boolean', /^bool(ean)?$/],
  ['object', /^(object|record|map)$/],
  ['trigger', /^(trigger|signal|void)$/],
];

/** Other hosts name their types freely. An unknown type counts as `any`, which connects to everything. */
export function getPortKind(port: Port): PortKind {
  const name = port.type.trim().toLowerCase();
  return KIND_PATTERNS.find(([, pattern]) => pattern.test(name))?.[0] ?? 'any';
}

export function canConnect(output: Port, input: Port): boolean {
  const [outputKind, inputKind] = [getPortKind(output), getPortKind(input)];
  return outputKind === inputKind || outputKind === 'any' || inputKind === 'any' || inputKind === 'trigger';
}

export function acceptsValue(port: Port, value: Json): boolean {
  const kind = getPortKind(port);
  return port.loose === true || ['any', 'trigger', getJsonType(value)].includes(kind);
}

export function getJsonType(value: Json): string {
  if (value === null) return 'null';
  return Array.isArray(value) ? 'array' : typeof value;
}
