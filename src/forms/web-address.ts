import { isRecord, type Json } from '../common/json.ts';
import type { Field, Form } from './form.ts';
import { type FormValues, getValue } from './values.ts';

/** Such a host seldom has a certificate. */
const LOCAL_HOST = /^(\[.*\]|[\d.]+|[^.]+|.*\.(local|localhost|lan|home|internal|home\.arpa))$/;

/** Completes an address as people type or copy it, such as `example.com/feed` or `webcal://example.com/team.ics`. */
export function completeWebAddress(typed: string): string {
  const text = typed.trim().replace(/^feed:(?=https?:)/i, '');
  const [, scheme = '', rest = ''] = text.match(/^(?:(webcals?|feed):\/\/)?(.*)$/is) ?? [];
  const startsWithHost =
    /^(localhost|[^\s/:@.]+(\.[^\s/:@.]+)+|\[[\da-f:]+\]|[\w-]+(?=:\d))(:\d+)?([/?#]|$)/i.test(rest);
  if (!(scheme || startsWithHost) || !URL.canParse(`http://${rest}`)) return text;
  const { hostname, port } = new URL(`http://${rest}`);
  // A URL reads a number such as 3.14 as an IP address.
  if (/^[\d.]+$/.test(hostname) && !rest.startsWith(hostname)) return text;
  const isPlain = LOCAL_HOST.test(hostname) && !port.endsWith('443') && scheme.toLowerCase() !== 'webcals';
  return `${isPlain ? 'http' : 'https'}://${rest}`;
}

/** Returns the text of every field of one type, also inside lists and objects. */
export function listValuesOfType(form: Form, values: FormValues, type: Field['type']): string[] {
  function visit(field: Field, value: Json | undefined): string[] {
    if (Array.isArray(value)) return value.flatMap((item) => visit(field, item));
    if (field.form && isRecord(value)) return listValuesOfType(field.form, value, type);
    return field.type === type && typeof value === 'string' && value ? [value] : [];
  }
  return form.fields.flatMap((field) => visit(field, getValue(values, field.name)));
}

/** Returns the addresses that the form itself can fill in, in any row that the user adds. */
export function listDefaultAddresses(form: Form): string[] {
  return form.fields.flatMap((field) => [
    ...listValuesOfType({ ...form, fields: [field] }, { [field.name]: field.default ?? null }, 'url'),
    ...(field.form ? listDefaultAddresses(field.form) : []),
  ]);
}
