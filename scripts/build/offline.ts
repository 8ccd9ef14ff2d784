import { createHash } from 'node:crypto';
import { cp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import { THEME_COLORS } from '../../src/sdk/theme.ts';
import { listFiles } from './list-files.ts';
import { SOURCES } from './paths.ts';

const SERVICE_WORKER_FILE = 'service-worker.js';

/** The Shop caches the catalog itself, and the operating system stores the launcher icons. */
const NOT_CACHED = /^catalog\/|^icons\/.*\.png$|\.map$/;

const WEB_APP_MANIFEST = {
  name: 'Deskshop',
  short_name: 'Deskshop',
  description: 'A desktop of widgets, and a Shop to find more.',
  start_url: './',
  scope: './',
  display: 'standalone',
  background_color: THEME_COLORS.light.background,
  theme_color: THEME_COLORS.light.primary,
  icons: [
    { src: 'icons/192.png', sizes: '192x192', type: 'image/png' },
    { src: 'icons/512.png', sizes: '512x512', type: 'image/png' },
    { src: 'icons/maskable.png', sizes: '512x512', type: 'image/png', purpose: 'maskable' },
  ],
};

/**
 * Turns a built site into a web app that starts offline. Running it again after a change makes a new release.
 * `unused` lists the files that the site's own page never loads, which are not cached. The chunks in `rare` are
 * cached only once they have been loaded.
 */
export async function buildOffline(
  siteDir: string,
  unused: string[] = [],
  rare: string[] = [],
): Promise<void> {
  const index = join(siteDir, 'index.html');
  const page = (await readFile(index, 'utf8')).replace(/<meta name="deskshop-release".*\n/, '');
  await writeFile(index, page);
  await cp(SOURCES.site.icons, join(siteDir, 'icons'), { recursive: true });
  await writeFile(join(siteDir, 'app.webmanifest'), JSON.stringify(WEB_APP_MANIFEST));

  const files = (await listFiles(siteDir)).filter(
    (path) => path !== SERVICE_WORKER_FILE && !NOT_CACHED.test(path) && !unused.includes(path),
  );
  const hash = createHash('sha256');
  for (const path of files) hash.update(path).update(await readFile(join(siteDir, path)));
  const release = hash.digest('hex').slice(0, 16);

  const tags =
    `<meta name="deskshop-release" content="${release}">` +
    '<link rel="icon" href="icons/icon.svg"><link rel="apple-touch-icon" href="icons/maskable.png">\n';
  await writeFile(index, page.replace('<title>', `${tags}<title>`));
  await build({
    entryPoints: [SOURCES.site.serviceWorker],
    outfile: join(siteDir, SERVICE_WORKER_FILE),
    bundle: true,
    minify: true,
    define: {
      RELEASE: JSON.stringify(release),
      FILES: JSON.stringify(files.filter((path) => !rare.includes(path))),
      RARE_CHUNKS: JSON.stringify(rare),
    },
  });
}
