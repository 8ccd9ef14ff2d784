import { expect, test } from 'vitest';
import { normalizeFiles } from '../../src/bundle/files.ts';
import { getMediaType } from '../../src/common/media-types.ts';
import { text, toFiles } from './samples.ts';

const SCRIPT = 'show("Café — 5 €");';
const utf32 = (source) => Buffer.from(Uint32Array.from(source, (letter) => letter.codePointAt(0)).buffer);

function normalizeFile(path, content) {
  const { files, warnings } = normalizeFiles(toFiles({ [path]: content }));
  return { bytes: files.get(path), text: text(files.get(path)), warnings: warnings.map(({ code }) => code) };
}

test.each([
  ['UTF-8 with a byte order mark', Buffer.from(`\ufeff${SCRIPT}`)],
  ['UTF-16', Buffer.from(`\ufeff${SCRIPT}`, 'utf16le')],
  ['UTF-16 with no byte order mark', Buffer.from(SCRIPT, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${SCRIPT}`, 'utf16le').swap16()],
  ['UTF-32', utf32(`\ufeff${SCRIPT}`)],
  ['big-endian UTF-32', utf32(`\ufeff${SCRIPT}`).swap32()],
])('a script in %s becomes UTF-8', (_, content) => {
  expect(normalizeFile('a.js', content)).toMatchObject({ text: SCRIPT, warnings: [] });
});

test('Windows-1252 is read, and the guess is reported', () => {
  const content = Buffer.from('show("Caf\xe9 \x97 5 \x80");', 'latin1');
  expect(normalizeFile('a.js', content)).toMatchObject({ text: SCRIPT, warnings: ['text_encoding'] });
});

test.each([
  ['a.css', '@charset "windows-1251"; /* ф */'],
  ['a.html', '<!doctype html><meta charset="windows-1251">ф'],
  ['a.svg', '<?xml version="1.0" encoding="windows-1251"?>ф'],
])('the encoding that %s declares is trusted, and then updated', (path, source) => {
  const content = Buffer.from(source.replace('ф', '\xf4'), 'latin1');
  expect(normalizeFile(path, content)).toMatchObject({
    text: source.replace('windows-1251', 'UTF-8'),
    warnings: [],
  });
});

test('text in an unknown code page is kept, with a warning', () => {
  const bytes = new Uint8Array([0x2f, 0x2f, 0xef, 0xf0, 0xe8, 0xe2, 0xe5, 0xf2]);
  expect(normalizeFile('a.js', bytes)).toMatchObject({ bytes, warnings: ['text_encoding'] });
});

test('one stray byte does not garble the rest of a UTF-8 file', () => {
  const content = Buffer.concat([Buffer.from('// Café '), Buffer.from([0xe9])]);
  expect(normalizeFile('a.js', content)).toMatchObject({
    text: '// Café \ufffd',
    warnings: ['text_encoding'],
  });
});

test('a binary file is never touched', () => {
  const bytes = new Uint8Array([0xff, 0xfe, 0x41, 0]);
  expect(normalizeFile('a.bin', bytes).bytes).toEqual(bytes);
});

test('a Git LFS pointer gets a warning', () => {
  expect(normalizeFile('a.png', 'version https://git-lfs.github.com/spec/v1\n').warnings).toEqual([
    'lfs_pointer',
  ]);
});

test('media types go by the last extension, in any case', () => {
  expect(['a.min.JS', 'b/c.webp', 'css', 'a.js.bak'].map(getMediaType)).toEqual([
    'text/javascript',
    'image/webp',
    'application/octet-stream',
    'application/octet-stream',
  ]);
});
