import { describe, expect, test } from 'vitest';
import { readArchive } from '../../src/archive/read.ts';
import { LIMITS, MIB } from '../../src/bundle/limits.ts';
import { catchError, createRawZip, text } from '../bundle/samples.ts';

describe('inflating', () => {
  test('returns stored, deflated and empty files', async () => {
    const long = 'map '.repeat(100_000);
    const { files } = await readArchive(
      createRawZip([
        ['a', 'one', { method: 0 }],
        ['b', long],
        ['c', ''],
      ]),
    );
    expect([...files.values()].map(text)).toEqual(['one', long, '']);
  });

  test('reads a tiny zip64 archive', async () => {
    const { files } = await readArchive(
      createRawZip(
        [
          ['a', 'one'],
          ['b', 'two'],
        ],
        { zip64: true },
      ),
    );
    expect([...files.values()].map(text)).toEqual(['one', 'two']);
  });

  test.each([10, 2 * MIB])('rejects a file that claims to be %i bytes and is not', async (size) => {
    const zip = createRawZip([['big.bin', new Uint8Array(MIB), { size }]]);
    expect(await catchError(readArchive(zip))).toEqual({
      code: 'corrupt_archive',
      message: expect.stringContaining('big.bin'),
    });
  });

  test('rejects a changed byte', async () => {
    const zip = createRawZip([['a', 'one', { method: 0 }]]);
    zip[31] ^= 1;
    expect((await catchError(readArchive(zip))).message).toContain('a fails its checksum');
  });
});

const readNames = async (entries) => [...(await readArchive(createRawZip(entries))).files.keys()];

describe('names', () => {
  test('separators and Unicode forms have one spelling', async () => {
    const names = ['assets\\a.png', './b.js', 'c//d.js', 'cafe\u0301.png'];
    expect(await readNames(names.map((name) => [name, 'x']))).toEqual([
      'assets/a.png',
      'b.js',
      'c/d.js',
      'café.png',
    ]);
  });

  test.each(['../a', '..\\a', 'a/../../b', 'a\\..\\b', '/etc/a', '\\\\host\\a', 'C:\\a', 'a\0.js'])(
    '%j is rejected',
    async (name) => expect((await catchError(readNames([[name, 'x']]))).code).toBe('path_traversal'),
  );

  test('dots inside a name do not leave the folder', async () => {
    expect(await readNames([['a..b/...c', 'x']])).toEqual(['a..b/...c']);
  });

  test.each([
    ['ソ表.png', [0x83, 0x5c, 0x95, 0x5c]],
    ['фон.png', [0xe4, 0xae, 0xad]],
    ['søn.png', [0x73, 0x9b, 0x6e]],
    ['图片.png', [0xcd, 0xbc, 0xc6, 0xac]],
  ])('%s in a code page is detected from the stylesheet that names it', async (name, stem) => {
    const raw = Buffer.concat([Buffer.from('img/'), Buffer.from(stem), Buffer.from('.png')]);
    const { files, warnings } = await readArchive(
      createRawZip([
        [raw, 'x'],
        ['a.css', `url(img/${encodeURI(name)})`],
      ]),
    );
    expect([[...files.keys()][0], warnings]).toEqual([`img/${name}`, []]);
  });

  test('names in an unknown code page stay apart, with a warning', async () => {
    const { files, warnings } = await readArchive(
      createRawZip([
        [[0x82, 0xa0], 'a'],
        [[0x82, 0xa2], 'b'],
      ]),
    );
    expect([files.size, warnings[0].code]).toEqual([2, 'name_encoding']);
  });

  test('the Unicode name that an archiver adds is used', async () => {
    const extra = Buffer.concat([Buffer.from([0x75, 0x70, 7, 0, 1, 0, 0, 0, 0]), Buffer.from('é')]);
    expect(await readNames([['_', 'x', { extra }]])).toEqual(['é']);
  });

  test('one name for two files is rejected, however it is spelled, unless they are the same', async () => {
    const twice = (second) =>
      readNames([
        ['é/a', 'one'],
        ['e\u0301\\a', second],
      ]);
    expect(await twice('one')).toEqual(['é/a']);
    expect((await catchError(twice('two'))).code).toBe('duplicate_entry');
  });
});

describe('what is left out', () => {
  test('junk files, even where it could not be read', async () => {
    const junk = ['__MACOSX/._a', 'x/.DS_Store', 'Thumbs.db', 'Desktop.ini', '.git/HEAD', 'a.js~', 'Icon\r'];
    expect(await readNames([['a.js', 'x'], ...junk.map((name) => [name, 'x', { method: 9 }])])).toEqual([
      'a.js',
    ]);
  });

  test('server-side scripts, with a warning', async () => {
    const { files, warnings } = await readArchive(
      createRawZip([
        ['a.js', ''],
        ['x/index.PHP', ''],
        ['go.sh', ''],
      ]),
    );
    expect([...files.keys()]).toEqual(['a.js']);
    expect(warnings[0].message).toContain('x/index.PHP, go.sh');
  });

  test('node_modules, but only if it does not fit', async () => {
    const packages = (count) =>
      Array.from({ length: count }, (_, n) => [`node_modules/${n}`, '', { method: 0 }]);
    expect(await readNames([['a.js', ''], ...packages(1)])).toHaveLength(2);
    expect(await readNames([['a.js', ''], ...packages(LIMITS.files)])).toEqual(['a.js']);
  });
});

describe('archives', () => {
  test('a comment after one and a stub before it change nothing', async () => {
    const zip = Buffer.concat([
      Buffer.from('MZ stub'),
      createRawZip([['a', 'one']], { comment: 'commit 1234' }),
    ]);
    expect(text((await readArchive(zip)).files.get('a'))).toBe('one');
  });

  test('the limits are met exactly, and checked before anything inflates', async () => {
    const many = (count) => Array.from({ length: count }, (_, n) => [`${n}`, '', { method: 0 }]);
    expect(await readNames(many(LIMITS.files))).toHaveLength(LIMITS.files);
    expect((await catchError(readNames(many(LIMITS.files + 1)))).code).toBe('too_many_files');
    expect(await readNames([['full', new Uint8Array(LIMITS.unpackedBytes)]])).toEqual(['full']);
    expect((await catchError(readNames([['over', 'x', { size: LIMITS.unpackedBytes + 1 }]]))).code).toBe(
      'too_large',
    );
    expect((await catchError(readArchive(new Uint8Array(LIMITS.archiveBytes + 1)))).code).toBe('too_large');
  });

  test.each([
    [{ method: 9 }, 'unsupported_compression', 'Deflate64'],
    [{ method: 14 }, 'unsupported_compression', 'LZMA'],
    [{ method: 99, flags: 1 }, 'encrypted_archive', 'password'],
    [{ mode: 0o120777 }, 'symlink_in_archive', 'link'],
  ])('%j is rejected with its cause', async (options, code, word) => {
    expect(await catchError(readNames([['a', 'x', options]]))).toEqual({
      code,
      message: expect.stringContaining(word),
    });
  });

  test.each([
    ['Rar!\x1a\x07', 'RAR'],
    ['7z\xbc\xaf', '7z'],
    ['\x1f\x8b\x08', 'gzip'],
    ['<!DOCTYPE html>', 'web page'],
  ])('another kind of file is named: %j', async (start, kind) => {
    const result = await catchError(readArchive(Buffer.from(start, 'latin1')));
    expect(result).toEqual({ code: 'invalid_zip', message: expect.stringContaining(kind) });
  });
});
