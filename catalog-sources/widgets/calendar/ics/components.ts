/** Turns the bytes of an iCalendar file (RFC 5545) into components and their properties. */

export interface Property {
  /** By upper-case name. */
  parameters: Record<string, string>;
  value: string;
}

export interface Component {
  name: string;
  /** By upper-case name. */
  properties: Map<string, Property[]>;
  children: Component[];
  /** False if the file ends before the component does. */
  isClosed: boolean;
}

const PROPERTY = /^([\w-]+)((?:;(?:[^":]|"[^"]*")*)?):(.*)$/s;
const PARAMETER = /;\s*([\w-]+)=(?:"([^"]*)"|([^;]*))/g;
/** Only an attachment or a description is longer, and neither is read. */
const MAX_LINE_LENGTH = 100_000;
const MAX_DEPTH = 10;

/** Joins folded lines. It works on bytes, because some publishers fold in the middle of a UTF-8 character. */
function unfold(bytes: Uint8Array): Uint8Array {
  const isBreak = (byte?: number) => byte === 10 || byte === 13;
  const joined = new Uint8Array(bytes.length);
  let length = 0;
  let wasBreak = false;
  for (const byte of bytes) {
    if (wasBreak && (byte === 32 || byte === 9)) while (isBreak(joined[length - 1])) length--;
    else joined[length++] = byte;
    wasBreak = isBreak(byte);
  }
  return joined.subarray(0, length);
}

function decodeLines(bytes: Uint8Array, charset = ''): string {
  const [first, second] = bytes;
  const utf16 = first === 0xff || second === 0 ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : '';
  const joined = unfold(utf16 ? new TextEncoder().encode(new TextDecoder(utf16).decode(bytes)) : bytes);
  const text = new TextDecoder().decode(joined);
  if (utf16 || !text.includes('\ufffd')) return text;
  // A UTF-8 file may have a few broken characters, where the publisher cut a long text short.
  const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
  if (count(/[\u0080-\ufffc]/g) >= count(/\ufffd/g)) return text;
  try {
    return new TextDecoder(/^utf/i.test(charset) ? 'windows-1252' : charset).decode(joined);
  } catch {
    return new TextDecoder('windows-1252').decode(joined);
  }
}

function describeOtherFile(text: string): string {
  if (!text.trim()) return 'It is empty.';
  if (text.startsWith('PK')) return 'It is a zip file. Unpack it, and import the .ics files in it.';
  if (/<(!doctype html|html|head|body|form)\b/i.test(text))
    return 'It is a web page, perhaps one for signing in. Use the calendar’s iCal or .ics address instead.';
  return 'It is not in the iCalendar (.ics) format.';
}

function parseProperty(line: string): [name: string, Property] | undefined {
  const [, name, list = '', value = ''] = line.slice(0, MAX_LINE_LENGTH).match(PROPERTY) ?? [];
  if (!name) return undefined;
  const parameters: Property['parameters'] = {};
  if (list) {
    for (const [, key = '', quoted, plain = ''] of list.matchAll(PARAMETER))
      parameters[key.toUpperCase()] = quoted ?? plain;
  }
  // A zone such as "(UTC+01:00) Amsterdam" is often written without the quotes that its colon needs.
  const [, restOfZone, time] = (parameters.TZID && value.match(/^(?!\d{4})(.*):(\d{8}.*)$/s)) || [];
  if (time) parameters.TZID += `:${restOfZone}`;
  return [name.toUpperCase(), { parameters, value: time ?? value }];
}

/** Returns each VCALENDAR. Lines that are not properties are passed over. Errors are meant for the user. */
export function parseCalendars(bytes: Uint8Array, charset?: string): Component[] {
  const text = decodeLines(bytes, charset);
  const calendars: Component[] = [];
  const open: Component[] = [];
  for (const line of text.split(/[\r\n]+/)) {
    // Trimming also removes the byte order marks of files that were joined.
    const [key, property] = parseProperty(line.trim()) ?? [];
    if (!key || !property) continue;
    if (key !== 'BEGIN' && key !== 'END') {
      const properties = open.at(-1)?.properties;
      if (!properties?.get(key)?.push(property)) properties?.set(key, [property]);
      continue;
    }
    const name = property.value.trim().toUpperCase();
    // A component cannot hold another of its kind, so a BEGIN also makes up for a missing END.
    const depth = open.findIndex((component) => component.name === name);
    if (depth >= 0) for (const component of open.splice(depth)) component.isClosed = true;
    if (key === 'END' || open.length > MAX_DEPTH) continue;
    const component = { name, properties: new Map(), children: [], isClosed: false };
    if (name === 'VCALENDAR') calendars.push(component);
    else if (open.length > 0)
      (/^V(EVENT|TIMEZONE)$/.test(name) ? open[0] : open.at(-1))?.children.push(component);
    else continue;
    open.push(component);
  }
  if (calendars.length === 0) throw new Error(`This is not a calendar. ${describeOtherFile(text)}`);
  return calendars;
}

export const getAll = ({ properties }: Component, name: string): Property[] => properties.get(name) ?? [];

export const unescapeText = (text: string): string =>
  text.replace(/\\([\\,;:"n])/gi, (_, character: string) => (/n/i.test(character) ? '\n' : character));

/** Returns a property's text on one line, or `''` if there is none. */
export function getText(component: Component, name: string): string {
  return unescapeText(getAll(component, name)[0]?.value ?? '')
    .replace(/\s+/g, ' ')
    .trim();
}
