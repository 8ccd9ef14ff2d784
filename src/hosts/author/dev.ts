import pLimit from 'p-limit';
import type { Opened } from '../../app/api.ts';
import { errorMessage } from '../../common/errors.ts';
import { type BuildEvent, DEV_ROUTES, type RunError } from '../../protocol/author.ts';
import { createErrorPanel } from './error-panel.ts';

/** Installs each build over the last, which keeps its data, and shows what goes wrong. */
export function followBuilds({ installer, registry }: Opened): void {
  const panel = createErrorPanel();
  let revision = '';
  let slug = '';
  let since = Date.now();
  const told = new Set<string>();

  async function install(): Promise<void> {
    const file = await (await fetch(DEV_ROUTES.bundle)).blob();
    const { manifest } = await installer.install(file, { consented: true });
    // This address may have served other folders, or this one under another slug. They stay installed, with their data.
    if (manifest.slug !== slug) {
      for (const record of installer.installed.value) {
        if (record.manifest.slug !== manifest.slug) registry.stopUsing(record.manifest.slug);
      }
    }
    slug = manifest.slug;
    if (!registry.inUse(manifest)) registry.use(manifest.slug);
  }

  async function receive(event: BuildEvent): Promise<void> {
    panel.clear();
    told.clear();
    if ('error' in event) return panel.show('The build failed', event.error);
    if (event.revision === revision) return;
    since = Date.now();
    await install();
    revision = event.revision;
  }

  async function report(title: string, error: RunError): Promise<void> {
    const body = JSON.stringify(error);
    if (told.has(body)) return;
    told.add(body);
    const traced = await fetch(DEV_ROUTES.errors, { method: 'POST', body }).then(
      (response) => response.text(),
      () => error.message,
    );
    if (told.has(body)) panel.show(title, traced);
  }

  const oneAtATime = pLimit(1);
  new EventSource(DEV_ROUTES.builds).onmessage = ({ data }) => {
    oneAtATime(() => receive(JSON.parse(data))).catch((error: unknown) =>
      report('It was not installed', { message: errorMessage(error) }),
    );
  };
  registry.log.subscribe((log) => {
    for (const { kind, message, stack, time } of log) {
      if (time >= since)
        void report(kind === 'error' ? 'It threw an error' : 'The sandbox blocked it', { message, stack });
    }
  });
}
