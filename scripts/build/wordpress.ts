import { createHash } from 'node:crypto';
import { cp, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from 'esbuild';
import { writeArchive } from '../../src/archive/write.ts';
import type { Files } from '../../src/bundle/bundle.ts';
import { writeDashicons } from './dashicons.ts';
import { filesUnder } from './files-under.ts';
import { bundleForPage, DEFINES, ROOT, WORKER_ENTRY } from './page-bundler.ts';

/** PHP's default `upload_max_filesize`. A larger plugin cannot be uploaded to an ordinary site. */
const MOST_BYTES = 2 * 2 ** 20;

/** Writes `deskshop-wordpress.zip`, with the catalog that is already built under `dist/site`. */
export async function buildWordPress(dist: string): Promise<void> {
  const stage = await mkdtemp(join(tmpdir(), 'deskshop-plugin-'));
  try {
    const assets = join(stage, 'assets');
    await cp(join(ROOT, 'src/hosts/wordpress/plugin'), stage, { recursive: true });
    await cp(join(ROOT, 'LICENSE'), join(stage, 'license.txt'));
    await cp(join(dist, 'site/catalog'), join(stage, 'catalog'), { recursive: true });
    await bundleForPage(
      {
        page: 'src/hosts/wordpress/page.ts',
        'host-widgets': 'src/hosts/wordpress/desktop-mode-widgets.tsx',
        ...WORKER_ENTRY,
      },
      assets,
    );
    writeDashicons(assets);
    await build({
      entryPoints: { 'host-loader': join(ROOT, 'src/hosts/wordpress/desktop-mode-loader.ts') },
      outdir: assets,
      bundle: true,
    });

    const archive = await writeArchive(await pluginFiles(stage));
    if (archive.length > MOST_BYTES) {
      throw new Error(
        `The WordPress plugin is ${archive.length} bytes, over PHP's default upload limit of 2 MiB.`,
      );
    }
    await writeFile(join(dist, 'deskshop-wordpress.zip'), archive);
  } finally {
    await rm(stage, { recursive: true, force: true });
  }
}

async function pluginFiles(stage: string): Promise<Files> {
  const files: Files = new Map();
  const hash = createHash('sha256');
  for (const path of await filesUnder(stage)) {
    const bytes = await readFile(join(stage, path));
    files.set(`deskshop/${path}`, bytes);
    hash.update(bytes);
  }
  const version = JSON.parse(DEFINES.DESKSHOP_VERSION as string);
  const digest = hash.digest('hex').slice(0, 12);
  for (const path of ['deskshop/deskshop.php', 'deskshop/readme.txt']) {
    const text = new TextDecoder().decode(files.get(path));
    files.set(path, Buffer.from(text.replaceAll('{{version}}', version).replace('{{build}}', digest)));
  }
  return files;
}
