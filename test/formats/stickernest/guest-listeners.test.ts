import { expect, test } from 'vitest';
import { adaptHandler } from '../../../src/formats/stickernest/guest-listeners.ts';

const deliver = (source, name, payload) =>
  adaptHandler(
    Function(`const passOn = (e) => e.payload.level; return ${source}`)(),
    name,
  )({ type: 'dial', payload });

test.each([
  ['(payload) => payload.level', 'dial'],
  ['({ level }) => level', 'dial'],
  ['(payload, event) => event.payload.level', 'dial'],
  ['(event) => event.payload.level', 'dial'],
  ['e=>e?.payload.level', 'dial'],
  ['({ payload }) => payload.level', 'dial'],
  ['function received(e) { const { type, payload } = e; return payload.level; }', 'dial'],
  ['(e) => passOn(e)', 'dial'],
  ['(e) => e.type === "dial" && passOn(e)', '*'],
  ['(payload) => payload.level', '*'],
  ['(payload, eventType) => eventType.startsWith("d") && payload.level', '*'],
])('%s on %s finds the value', (source, name) =>
  expect(deliver(source, name, { level: 7, type: 'own' })).toBe(7),
);

test('a plain value reaches both kinds of handler', () => {
  expect([deliver('(value) => value', 'dial', 7), deliver('(e) => e.payload', 'dial', 7)]).toEqual([7, 7]);
});

test('a payload keeps its own fields, and shows no others', () => {
  expect(deliver('(data) => JSON.stringify(data)', 'dial', { type: 'own' })).toBe('{"type":"own"}');
});
