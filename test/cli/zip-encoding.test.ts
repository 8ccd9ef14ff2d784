import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { readArchive } from '../../src/archive/read.ts';
import { sha256 } from '../../src/cli/catalog/hash.ts';
import { createRawZip, MANIFEST } from '../bundle/samples.ts';
import { deskshop, readIndex } from './deskshop.ts';
import { FOREIGN } from './foreign-sources.ts';
import { hashFiles, inTree, removeScratch, scratch, under, write } from './sources.ts';

afterAll(removeScratch);

async function build(files, ...flags) {
  const dir = join(scratch(), 'catalog');
  return { ...(await deskshop('catalog', 'build', scratch(files), '--out', dir, ...flags)), dir };
}

/** Builds a catalog of one bundle, and rewrites it as a builder with another zip writer would have. */
async function publishWithOtherZipWriter(files, rowChanges = {}) {
  const { dir } = await build(files);
  const registry = readIndex(dir);
  const [row] = registry.bundles;
  const unpacked = await readArchive(readFileSync(join(dir, row.download_url)));
  const bytes = createRawZip([...unpacked.files].reverse(), { comment: 'another writer' });
  for (const release of [row, ...row.versions]) {
    Object.assign(release, { sha256: sha256(bytes), size: bytes.length }, rowChanges);
  }
  return write(dir, { 'registry.json': registry, [row.download_url]: bytes });
}

const prebuiltSource = (script) => ({
  'widgets/clicks/bundle.wp': createRawZip([
    ['manifest.json', MANIFEST],
    ['widget.js', script],
  ]),
});

describe.each([
  ['compiled', (text) => inTree('tea', { body: `container.textContent = '${text}';` })],
  ['foreign', (text) => under('widgets/waver', { ...FOREIGN.stickernest, 'index.html': `<p>${text}</p>` })],
  ['prebuilt', (text) => prebuiltSource(`// ${text}`)],
])('a %s source that was published with another zip writer', (_, createSource) => {
  test.each([
    ['as built', {}],
    ['with no source hash', { source_sha256: undefined }],
  ])('keeps its published bytes unless it has changed, in a row %s', async (_row, rowChanges) => {
    const previous = await publishWithOtherZipWriter(createSource('old'), rowChanges);
    const unchanged = await build(createSource('old'), '--previous', previous);
    expect(unchanged).toMatchObject({ code: 0 });
    expect(hashFiles(join(unchanged.dir, 'bundles'))).toEqual(hashFiles(join(previous, 'bundles')));
    expect(readIndex(unchanged.dir)).toEqual(readIndex(previous));
    expect((await build(createSource('new'), '--previous', previous)).err).toContain('version_not_bumped');
  });
});

test('an edit that does not reach the bundle needs no new version', async () => {
  const previous = await publishWithOtherZipWriter(inTree('tea'));
  const { code, dir } = await build(inTree('tea', { catalog_channel: 'stable' }), '--previous', previous);
  expect(code).toBe(0);
  expect(hashFiles(join(dir, 'bundles'))).toEqual(hashFiles(join(previous, 'bundles')));
});
