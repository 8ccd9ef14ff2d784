import type { Mount } from '../../sdk/context.ts';
import type { SiteConfig } from './rest-client.ts';

// Desktop Mode loads this file as a classic script and reads the mount functions immediately, so they must be
// registered before the module that implements them has loaded.
const page = window as unknown as Record<string, Record<string, Mount> | undefined> & {
  deskshopHostWidgets: SiteConfig & { ids: string[]; module: string; pageUrl: string };
};
const config = page.deskshopHostWidgets;
let starting: Promise<(id: string) => Mount> | undefined;

function start(): Promise<(id: string) => Mount> {
  starting ??= import(config.module)
    .then((module: typeof import('./desktop-mode-widgets.tsx')) => module.start(config))
    .catch((error) => {
      starting = undefined;
      throw error;
    });
  return starting;
}

for (const name of ['openStationWidgets', 'desktopModeWidgets']) {
  const table = page[name] ?? {};
  for (const id of config.ids) table[id] = async (container, ctx) => (await start())(id)(container, ctx);
  page[name] = table;
}
