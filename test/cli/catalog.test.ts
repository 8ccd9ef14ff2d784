import { createPublicKey, verify } from 'node:crypto';
import { existsSync, readFileSync, rmSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { parseCatalog } from '../../src/catalog/format.ts';
import { findPublishedRelease } from '../../src/cli/catalog/history.ts';
import { createFolderHandler, startServer } from '../../src/cli/server.ts';
import { paintPng } from '../../src/cli/starters/png.ts';
import { readBundle } from '../../src/formats/read.ts';
import { deskshop, readIndex } from './deskshop.ts';
import { hashFiles, inTree, removeScratch, scratch, under, widgetSource, write } from './sources.ts';

afterAll(removeScratch);
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

async function build(files, ...flags) {
  const out = join(scratch(), 'catalog');
  return { ...(await deskshop('catalog', 'build', scratch(files), '--out', out, ...flags)), dir: out };
}

async function newKey() {
  const file = join(scratch(), 'keys/secret.key');
  return { file, publicKey: (await deskshop('keygen', '-o', file)).out.trim() };
}

describe('catalog build', () => {
  test('every row is read by the Shop, fits the schema and resolves to its bundle', async () => {
    const { dir, code } = await build({
      ...inTree('tea', { network: ['https://tea.example'], requires: { odd: '1.1.0', deskshop: '0.1.0' } }),
      ...inTree('rain'),
      'starter-pack.json': { widgets: ['tea'] },
    });
    expect(code).toBe(0);
    const catalog = parseCatalog(readFileSync(join(dir, 'registry.json')));
    expect(catalog).toMatchObject({ problems: [], sequence: 1, starter_pack: { widgets: ['tea'] } });
    expect(catalog.bundles.map(({ slug }) => slug)).toEqual(['rain', 'tea']);
    for (const { download_url, slug, version } of catalog.bundles) {
      const { manifest } = await readBundle(readFileSync(join(dir, download_url)));
      expect(manifest).toMatchObject({ slug, version });
    }
    const { network, requires, requires_deskshop } = readIndex(dir).bundles[1];
    expect([network, requires, requires_deskshop]).toEqual([
      ['https://tea.example'],
      { odd: '1.1.0' },
      '0.1.0',
    ]);
    const schema = JSON.parse(readFileSync(join(dir, 'registry.schema.json'), 'utf8'));
    expect(new Ajv().validate(schema, readIndex(dir))).toBe(true);
  });

  test('the bytes are the same at another time, in another zone, with other file dates', async () => {
    const files = { ...inTree('tea'), 'widgets/tea/assets/deep/leaf.txt': 'leaf', ...inTree('rain') };
    vi.stubEnv('TZ', 'Pacific/Kiritimati');
    const first = await build(files);
    vi.stubEnv('TZ', 'America/Los_Angeles');
    vi.useFakeTimers({ toFake: ['Date'], now: new Date('2041-07-01T12:34:56Z') });
    const sources = scratch(Object.fromEntries(Object.entries(files).reverse()));
    utimesSync(join(sources, 'widgets/tea/assets/deep/leaf.txt'), 1, 1);
    const out = scratch();
    await deskshop('catalog', 'build', sources, '--out', out);
    expect(hashFiles(out)).toEqual(hashFiles(first.dir));
  });

  test('all problems are reported at once, and the last output stays intact', async () => {
    const { dir } = await build(inTree('tea'));
    const before = hashFiles(dir);
    const sources = scratch({
      ...inTree('tea'),
      ...inTree('typo', { body: 'let = ;' }),
      ...inTree('loose', { version: '2' }),
      ...under('widgets/misnamed', widgetSource('other')),
      ...under('scenes/lost', widgetSource('lost')),
      'widgets/empty/notes.txt': '',
      'starter-pack.json': { widgets: ['nobody'] },
      'revoked.json': [{ slug: 'tea', version: '1.0.0' }],
    });
    symlinkSync(scratch(widgetSource('linked')), join(sources, 'widgets/linked'), 'junction');
    const { code, err } = await deskshop('catalog', 'build', sources, '--out', dir);
    expect(code).toBe(1);
    expect(err).toContain('8 problems');
    for (const problem of [
      /widgets\/typo\n +widget\.ts:4:/,
      /widgets\/loose\n.*three numbers/,
      /widgets\/misnamed\n.*catalog_slug_mismatch/,
      /scenes\/lost\n.*catalog_type_mismatch/,
      /widgets\/empty\n.*missing_manifest/,
      /widgets\/linked\n.*outside_source/,
      /starter-pack\.json\n.*"nobody"/,
      /revoked\.json\n.*"0\.reason"/,
    ]) {
      expect(err).toMatch(problem);
    }
    expect(hashFiles(dir)).toEqual(before);
  });

  test('lists sets, and has no such field without them', async () => {
    const sources = { ...inTree('tea'), ...inTree('rain') };
    const sets = [{ name: 'Autumn', description: 'For grey days.', widgets: ['tea', 'rain'] }];
    const { dir } = await build({ ...sources, 'sets.json': sets });
    expect(parseCatalog(readFileSync(join(dir, 'registry.json')))).toMatchObject({ sets, problems: [] });
    expect((await deskshop('catalog', 'verify', dir)).code).toBe(0);
    write(dir, {
      'registry.json': { ...readIndex(dir), sets: [{ name: 'Autumn', widgets: ['tea', 'fog'] }] },
    });
    expect((await deskshop('catalog', 'verify', dir)).err).toContain('The set "Autumn" names "fog"');
    expect(readIndex((await build(sources)).dir)).not.toHaveProperty('sets');
  });

  test.each([
    [[['tea', 'fog']], 'The set "Autumn" names "fog", but there is no such widget'],
    [[['tea', 'tea']], 'The set "Autumn" names "tea" twice'],
    [[['tea']], '"0.widgets" is missing or wrong'],
    [
      [
        ['tea', 'a'],
        ['tea', 'b'],
      ],
      'Two sets are named "Autumn"',
    ],
  ])('refuses the sets %j', async (lists, problem) => {
    const sets = lists.map((widgets) => ({ name: 'Autumn', widgets }));
    expect((await build({ ...inTree('tea'), 'sets.json': sets })).err).toContain(problem);
  });

  test('a slug is unique across types', async () => {
    const cursor = { 'cursor-sets/tea/manifest.json': { name: 'Tea', version: '1.0.0', effects: {} } };
    expect((await build({ ...inTree('tea'), ...cursor })).err).toContain(
      'widgets/tea has the slug "tea" too',
    );
  });

  test("it replaces only its own files, and rejects someone else's folder", async () => {
    const { dir } = await build(inTree('tea'));
    write(dir, { CNAME: 'example.com' });
    await deskshop('catalog', 'build', scratch(inTree('rain')), '--out', dir);
    expect(Object.keys(hashFiles(dir)).filter((path) => /tea|CNAME/.test(path))).toEqual(['CNAME']);

    const site = scratch({ 'index.html': 'mine' });
    const { err } = await deskshop('catalog', 'build', scratch(inTree('tea')), '--out', site);
    expect(err).toContain('is not a catalog');
    expect(hashFiles(site)).toEqual(hashFiles(scratch({ 'index.html': 'mine' })));
  });

  test('preview sources are listed only when asked for', async () => {
    const files = { ...inTree('tea'), ...inTree('beta', { catalog_channel: 'preview' }) };
    expect(readIndex((await build(files)).dir).bundles).toHaveLength(1);
    expect(readIndex((await build(files, '--preview')).dir).bundles[0].channel).toBe('preview');
  });

  test("a contributor's text and art can run nothing on the site", async () => {
    const { dir } = await build({
      ...inTree('tea', { name: '<img src=x>"', description: '</p><script>1</script>' }),
      'widgets/tea/icon.svg': '<svg viewBox="0 0 4 2" onload="1"><script>1</script></svg>',
    });
    expect(readFileSync(join(dir, 'index.html'), 'utf8')).not.toMatch(/<img src=x|<script>1/);
    expect(readFileSync(join(dir, 'icons/tea.svg'), 'utf8')).toMatch(
      /^<svg xmlns="[^"]+" viewBox="0 0 4 2"><image [^<>]+\/><\/svg>\n$/,
    );
  });
});

describe('--previous', () => {
  const changed = { body: "container.textContent = 'new';" };

  test('changed bytes under an old version fail, and so does a lower version', async () => {
    const { dir } = await build(inTree('tea'));
    for (const version of ['1.0.0', '0.9.0']) {
      const next = await build(inTree('tea', { ...changed, version }), '--previous', dir);
      expect(next.err).toContain('version_not_bumped');
      expect(existsSync(next.dir)).toBe(false);
    }
  });

  test('earlier versions stay downloadable, and the sequence grows only with a change', async () => {
    const { dir } = await build(inTree('tea'), '--base-url', 'https://old.example/v1');
    const old = readFileSync(join(dir, 'bundles/tea-1.0.0.wp'));
    const sources = scratch(inTree('tea', { ...changed, version: '1.1.0' }));
    const flags = ['--out', dir, '--previous', dir, '--base-url', 'https://new.example/v1/'];
    await deskshop('catalog', 'build', sources, ...flags);
    const second = hashFiles(dir);
    expect(readIndex(dir).sequence).toBe(2);
    expect(readIndex(dir).bundles[0].versions.map(({ download_url }) => download_url)).toEqual([
      'https://new.example/v1/bundles/tea-1.1.0.wp',
      'https://new.example/v1/bundles/tea-1.0.0.wp',
    ]);
    expect(readFileSync(join(dir, 'bundles/tea-1.0.0.wp'))).toEqual(old);
    await deskshop('catalog', 'build', sources, ...flags);
    expect(hashFiles(dir)).toEqual(second);
  });

  test('a removed bundle cannot come back changed under its old number', async () => {
    const first = await build({ ...inTree('tea'), ...inTree('rain') });
    const revoked = [{ slug: 'tea', version: '*', reason: 'It is cold.' }];
    const second = await build({ ...inTree('rain'), 'revoked.json': revoked }, '--previous', first.dir);
    expect(readIndex(second.dir)).toMatchObject({ revoked, unlisted: [{ slug: 'tea' }] });
    expect((await build(inTree('tea', changed), '--previous', second.dir)).err).toContain(
      'version_not_bumped',
    );
  });

  test('--keep-versions drops the oldest files, and their numbers stay used', async () => {
    const revoked = { 'revoked.json': [{ slug: 'tea', version: '1.0.0', reason: 'Cold.' }] };
    let last = await build(inTree('tea'));
    const next = (files, count) =>
      build({ ...files, ...revoked }, '--previous', last.dir, '--keep-versions', count);
    for (const version of ['1.1.0', '1.2.0', '1.2.0']) last = await next(inTree('tea', { version }), '2');
    expect(last).toMatchObject({ code: 0, err: '' });
    expect(Object.keys(hashFiles(join(last.dir, 'bundles')))).toEqual(['tea-1.1.0.wp', 'tea-1.2.0.wp']);
    expect((await next(inTree('tea'), '2')).err).toContain('version_not_bumped');

    const wentBack = await next(inTree('tea', { version: '1.1.0' }), '1');
    expect(await deskshop('catalog', 'verify', wentBack.dir)).toMatchObject({ code: 0 });
    expect(readIndex((await next({}, '1')).dir).unlisted).toMatchObject([
      { versions: [{ version: '1.2.0' }] },
    ]);
    expect((await next(inTree('tea'), '0')).err).toContain('from 1 up');
  });

  test('a registry that is too large for ODD gets a warning, if it is built for ODD', async () => {
    const revoked = [{ slug: 'tea', version: '*', reason: 'Cold. '.repeat(400_000) }];
    const files = { ...inTree('tea'), 'revoked.json': revoked };
    expect(await build(files)).toMatchObject({ code: 0, err: '' });
    expect(await build(files, '--base-url', 'https://home.example/')).toMatchObject({
      code: 0,
      err: expect.stringContaining('ODD reads only 2 MiB'),
    });
  });

  test('a new compiler does not force a new version', async () => {
    const old = { version: '1.0.0', sha256: 'a', size: 1, source_sha256: 's', download_url: 'u' };
    const find = (changes) => findPublishedRelease({ ...old, ...changes }, [old], async () => false);
    expect(await find({ sha256: 'b' })).toBe(old);
    await expect(find({ sha256: 'b', source_sha256: 't' })).rejects.toThrow('already published');
  });

  test('a missing or damaged previous catalog stops the build, unless it is the first', async () => {
    expect((await build(inTree('tea'), '--previous', scratch())).err).toContain('has no registry.json');
    expect((await build(inTree('tea'), '--previous', scratch(), '--allow-first')).code).toBe(0);
    const { dir } = await build(inTree('tea'));
    write(dir, { 'bundles/tea-1.0.0.wp': 'swapped' });
    expect((await build(inTree('tea'), '--previous', dir)).err).toContain('size_mismatch');
  });

  test('a mistyped folder does not unlist everything, though the last bundle can be revoked', async () => {
    const { dir } = await build(inTree('tea'));
    expect((await build({ 'notes.txt': '' }, '--previous', dir)).err).toContain('holds no sources');
    const emptied = await build(
      { 'revoked.json': [{ slug: 'tea', version: '*', reason: 'Cold.' }] },
      '--previous',
      dir,
    );
    expect(readIndex(emptied.dir)).toMatchObject({ bundles: [], unlisted: [{ slug: 'tea' }] });
  });

  test('the two keys are not mistaken for each other', async () => {
    const { file, publicKey } = await newKey();
    const { dir, out } = await build(inTree('tea'), '--key', file);
    expect(out).toContain(publicKey);
    vi.stubEnv('DESKSHOP_SIGNING_KEY', publicKey);
    expect((await build(inTree('tea'), '--previous', dir)).err).toContain('That is the public key');
    expect((await deskshop('catalog', 'verify', dir, '--public-key', file)).err).toMatch(/^--public-key: /);
    const mixedUp = await deskshop('catalog', 'verify', dir, '--public-key', readFileSync(file, 'utf8'));
    expect(mixedUp.err).toContain('not a public key');
  });

  test.each([
    ['deskshop-secret-key-2:AAAA', /format 2.*Update Deskshop/],
    ['deskshop-secret-key-1:\n', /ends after its label/],
    ['deskshop-secret-key-1:AAAA', /not the base64 of an Ed25519 secret key/],
  ])('the key %j never produces an unsigned catalog', async (key, message) => {
    vi.stubEnv('DESKSHOP_SIGNING_KEY', key);
    expect(await build(inTree('tea'))).toMatchObject({ code: 1, err: expect.stringMatching(message) });
  });

  test('replacing a signed catalog without it gets a warning', async () => {
    const { file } = await newKey();
    const { dir, err } = await build(inTree('tea'), '--key', file);
    const rebuild = (...flags) =>
      deskshop('catalog', 'build', scratch(inTree('tea')), '--out', dir, '--key', file, ...flags);
    expect([err, (await rebuild('--previous', dir)).err]).toEqual(['', '']);
    expect(await rebuild()).toMatchObject({ code: 0, err: expect.stringContaining('with --previous') });
  });

  test('a signed catalog is never followed by an unsigned one', async () => {
    const { dir } = await build(inTree('tea'), '--key', (await newKey()).file);
    expect((await build(inTree('tea'), '--previous', dir)).err).toContain('DESKSHOP_SIGNING_KEY');
  });
});

describe('signing and catalog verify', () => {
  test('the signature is plain Ed25519 over the file, with the key from a file or the environment', async () => {
    const { file, publicKey } = await newKey();
    // Windows has no such modes: there, a file takes its folder's permissions.
    if (process.platform !== 'win32') expect(statSync(file).mode & 0o077).toBe(0);
    expect((await deskshop('keygen', '-o', file)).err).toContain('exists already');
    const { dir } = await build(inTree('tea'), '--key', file);
    const x = Buffer.from(publicKey, 'base64').toString('base64url');
    const key = createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } });
    const signature = Buffer.from(readFileSync(join(dir, 'registry.json.sig'), 'utf8'), 'base64');
    expect(verify(null, readFileSync(join(dir, 'registry.json')), key, signature)).toBe(true);

    vi.stubEnv('DESKSHOP_SIGNING_KEY', readFileSync(file, 'utf8'));
    expect(hashFiles((await build(inTree('tea'))).dir)).toEqual(hashFiles(dir));
  });

  test('a mirror verifies over HTTP, against the right key only', async () => {
    const [{ file, publicKey }, other] = [await newKey(), await newKey()];
    const { dir } = await build(inTree('tea'), '--key', file, '--base-url', 'https://home.example/v1');
    const server = await startServer({ '/mirror/': createFolderHandler(dir) }, 0);
    const check = (key) => deskshop('catalog', 'verify', `${server.url}mirror`, '--public-key', key);
    expect(await check(publicKey)).toMatchObject({ code: 0, out: expect.stringContaining('is valid') });
    expect((await check(other.publicKey)).err).toContain('catalog_signature_mismatch');
    await server.close();
  });

  test('a host that keeps other sites from reading the catalog gets a warning', async () => {
    const serveFolder = createFolderHandler((await build(inTree('tea'))).dir);
    const server = await startServer({ '/': serveFolder }, 0);
    const check = () => deskshop('catalog', 'verify', `${server.url}index.html`);
    expect(await check()).toMatchObject({
      code: 0,
      err: expect.stringContaining('Access-Control-Allow-Origin'),
    });
    await server.close();
  });

  test('every kind of damage is named', async () => {
    const { dir } = await build(
      { ...inTree('a'), ...inTree('b'), ...inTree('c') },
      '--key',
      (await newKey()).file,
    );
    const registry = readIndex(dir);
    registry.bundles[2].version = '9.0.0';
    registry.bundles.push({ slug: 'broken' });
    const flipped = readFileSync(join(dir, 'bundles/a-1.0.0.wp'));
    flipped[50] ^= 1;
    write(dir, { 'registry.json': registry, 'bundles/a-1.0.0.wp': flipped });
    rmSync(join(dir, 'icons/b.svg'));
    const { code, err } = await deskshop('catalog', 'verify', dir);
    expect(code).toBe(1);
    for (const problem of [
      'signature_mismatch',
      'sha256_mismatch',
      'icons/b.svg',
      'version_mismatch',
      '"broken"',
    ]) {
      expect(err).toContain(problem);
    }
  });
});

test('catalog diff reports versions, sizes and permissions, with foreign text kept as text', async () => {
  const base = await build({
    ...inTree('tea', { permissions: ['links'] }),
    ...inTree('gone'),
    ...inTree('same'),
  });
  const head = await build({
    ...inTree('tea', { version: '1.1.0', network: ['https://tea.example'], author: '`[x](y)` | @all' }),
    ...inTree('fresh'),
    ...inTree('same'),
    'revoked.json': [{ slug: 'gone', version: '*', reason: 'It leaks.' }],
  });
  const { code, out } = await deskshop('catalog', 'diff', base.dir, head.dir);
  expect(code).toBe(0);
  expect(out).toMatch(
    /\| `tea` \(updated widget\) \| `1.0.0` → `1.1.0` \| [\d.]+ \w+ → [\d.]+ \w+ \| \*\*adds\*\* `https:\/\/tea.example`, drops `links` \| passed \|/,
  );
  expect(out).toContain('`fresh` (new widget)');
  expect(out).toContain('`gone` (removed widget)');
  expect(out).toContain('Adds the revocation of `gone *: It leaks.`');
  expect(out).toContain('by `ˋ[x](y)ˋ ¦ @all`');
  expect(out).not.toContain('same');
});

test('catalog diff reports art and listings that change with no new bundle', async () => {
  const [red, blue] = [0, 2].map((channel) => paintPng(2, 2, () => [0, 0, 0, 255].with(channel, 255)));
  const all = { ...inTree('tea'), ...inTree('rain'), ...inTree('same'), 'widgets/same/card.png': red };
  const base = await build(
    { ...all, 'widgets/tea/card.png': red, 'widgets/rain/card.png': red },
    '--base-url',
    'https://home.example/',
  );
  const head = await build(
    { ...all, ...inTree('rain', { catalog_channel: 'preview' }), 'widgets/tea/card.png': blue },
    '--preview',
  );
  const shots = join(scratch(), 'shots');
  const { code, out } = await deskshop('catalog', 'diff', base.dir, head.dir, '--screenshots', shots);
  expect(code).toBe(0);
  expect(out).toContain('| `tea` (relisted widget) | `1.0.0` |');
  expect(out).toMatch(/### `tea`\n\n.*\n- Its card picture has changed/);
  expect(out).toMatch(/### `rain`\n\n.*\n- Its `channel` is now `"preview"`\n- Its card picture was removed/);
  expect(out).toContain(`![The card of tea](${shots}/tea.card.png)`);
  expect(readFileSync(join(shots, 'tea.card.png'))).toEqual(blue);
  expect(out).not.toContain('`same`');
});

test("catalog diff does not ask for art that only the catalog's row has", async () => {
  const { 'widgets/tea/icon.svg': picture, ...tea } = inTree('tea');
  const [base, head] = [
    await build(inTree('rain')),
    await build({ ...tea, 'widgets/tea/card.svg': picture }),
  ];
  const { out } = await deskshop('catalog', 'diff', base.dir, head.dir);
  expect(out).toContain('`tea` (new widget)');
  expect(out).not.toContain('no_art');
});
