import type { Bundle } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../bundle/errors.ts';
import { compareVersions } from '../../catalog/versions.ts';
import { attempt, during, report, reveal, type Shop } from '../shop.ts';

const WORKSPACE_NAME = /\.odd(\.json)?$/i;

/** Installs files that the user chose or dropped, with one consent. A bad file holds up none of the others. */
export function upload(shop: Shop, files: readonly File[]): Promise<void> {
  return attempt(shop, 'Nothing was installed', async () => {
    if (!shop.registry.canInstall) {
      throw new DeskshopError('missing_capability', 'Your account may not install. Ask an administrator.');
    }
    const workspaces = files.filter(({ name }) => WORKSPACE_NAME.test(name));
    const bundles = await readAll(
      shop,
      files.filter((file) => !workspaces.includes(file)),
    );
    if (bundles.length > 0) reveal(shop, await shop.registry.installAll(bundles));
    for (const file of workspaces)
      await (await import('../workspace/transfer.ts')).importWorkspace(shop, file);
  });
}

/** Of several files with one slug, the newest version is kept. */
async function readAll(shop: Shop, files: File[]): Promise<Bundle[]> {
  const chosen = new Map<string, { file: File; bundle: Bundle }>();
  for (const file of files) {
    try {
      const next = { file, bundle: await during(shop, `Reading ${file.name}…`, shop.registry.read(file)) };
      const { slug, version } = next.bundle.manifest;
      const rival = chosen.get(slug);
      const rivalWins = rival && compareVersions(rival.bundle.manifest.version, version) > 0;
      const [kept, dropped] = rivalWins ? [rival, next] : [next, rival];
      chosen.set(slug, kept);
      if (dropped)
        report(shop, `${dropped.file.name} was left out`, `${kept.file.name} has the same slug, "${slug}".`);
    } catch (error) {
      report(shop, `${file.name} was not installed`, error);
    }
  }
  return [...chosen.values()].map(({ bundle }) => bundle);
}
