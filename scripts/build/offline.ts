import { createHash } from 'node:crypto';
import { cp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { build } from 'esbuild';
import { THEME_COLORS } from '../../src/sdk/theme.ts';
import { filesUnder } from './files-under.ts';
import { ROOT } from './page-bundler.ts';

const WORKER = 'service-worker.js';

/** The Shop keeps its own copy of the catalog, and the system its own of a launcher's icon. */
const NOT_CACHED = /^catalog\/|^icons\/.*\.png$|\.map$/;

const WEB_APP = {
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
 * Makes a finished site a web app that starts offline. Run again after a change, it makes a new release.
 * `unused` are files that its own page never loads.
 */
export async function buildOffline(siteDir: string, unused: string[] = []): Promise<void> {
  const index = join(siteDir, 'index.html');
  const page = (await readFile(index, 'utf8')).replace(/<meta name="deskshop-release".*\n/, '');
  await writeFile(index, page);
  await cp(join(ROOT, 'src/hosts/site/icons'), join(siteDir, 'icons'), { recursive: true });
  await writeFile(join(siteDir, 'app.webmanifest'), JSON.stringify(WEB_APP));

  const files = (await filesUnder(siteDir)).filter(
    (path) => path !== WORKER && !NOT_CACHED.test(path) && !unused.includes(path),
  );
  const hash = createHash('sha256');
  for (const path of files) hash.update(path).update(await readFile(join(siteDir, path)));
  const release = hash.digest('hex').slice(0, 16);

  const tags =
    `<meta name="deskshop-release" content="${release}">` +
    '<link rel="icon" href="icons/icon.svg"><link rel="apple-touch-icon" href="icons/maskable.png">\n';
  await writeFile(index, page.replace('<title>', `${tags}<title>`));
  await build({
    entryPoints: [join(ROOT, 'src/hosts/site/service-worker.ts')],
    outfile: join(siteDir, WORKER),
    bundle: true,
    minify: true,
    define: { RELEASE: JSON.stringify(release), FILES: JSON.stringify(files) },
  });
}
