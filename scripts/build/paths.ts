import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const DIST = join(ROOT, 'dist');

const SERVER_VIEWS = ['connector', 'extension'].map((format) =>
  findSource(`src/formats/${format}/guest-scripts.ts`),
);
const EMPTY_MODULE = findSource('scripts/build/empty-module.ts');

/** Every source that the build names by path. If you move one of these files, update it here. */
export const SOURCES = {
  cli: findSource('src/cli/main.ts'),
  serverWorker: findSource('src/server/worker/main.ts'),
  library: findSource('src/index.ts'),
  authorPage: findSource('src/hosts/author/main.ts'),
  worker: findSource('src/installer/worker/main.ts'),
  /** The Python files that run an Imperal extension. They are copied, not bundled. */
  imperalBridge: findSource('src/server/connectors/imperal/python'),
  /** Exports the `addStyles` function that each imported stylesheet is passed to. */
  styles: findSource('src/ui/styles.ts'),

  site: {
    entry: findSource('src/hosts/site/main.ts'),
    html: findSource('src/hosts/site/index.html'),
    icons: findSource('src/hosts/site/icons'),
    serviceWorker: findSource('src/hosts/site/service-worker.ts'),
  },

  wordpress: {
    plugin: findSource('src/hosts/wordpress/plugin'),
    page: findSource('src/hosts/wordpress/page.ts'),
    desktopModeWidgets: findSource('src/hosts/wordpress/desktop-mode-widgets.tsx'),
    desktopModeLoader: findSource('src/hosts/wordpress/desktop-mode-loader.ts'),
  },

  /** Modules that load a file by URL, each with the module that replaces it in `dist/library`. */
  libraryReplacements: new Map([
    [
      findSource('src/installer/worker/start-worker.ts'),
      findSource('src/hosts/embed/inline/start-worker.ts'),
    ],
    [findSource('src/ui/dashicon-shard.ts'), findSource('src/hosts/embed/inline/dashicon-shard.ts')],
  ]),

  /** The modules that load the views of connectors and extensions. */
  serverViews: SERVER_VIEWS,

  /** Modules that only a server's desktop loads, each with what replaces it in the builds that never have one. */
  noServerReplacements: new Map([
    ...SERVER_VIEWS.map((path) => [path, findSource('src/formats/no-server.ts')] as const),
    [findSource('src/desktop/extensions/extension-layer.tsx'), EMPTY_MODULE],
    [findSource('src/desktop/account/recommend-dialog.tsx'), EMPTY_MODULE],
    [findSource('src/shop/extensions/pages.tsx'), EMPTY_MODULE],
    [findSource('src/desktop/social/social-section.tsx'), EMPTY_MODULE],
    [findSource('src/desktop/social/moderation-section.tsx'), EMPTY_MODULE],
    [findSource('src/services/social/service.ts'), findSource('src/services/social/no-server.ts')],
    [
      findSource('src/formats/stickernest/social/script.ts'),
      findSource('src/formats/stickernest/social/no-server-script.ts'),
    ],
    [findSource('src/desktop/shares/share-dialog.tsx'), EMPTY_MODULE],
    [findSource('src/desktop/shares/invitation-dialog.tsx'), EMPTY_MODULE],
    [findSource('src/desktop/shares/share-mark.tsx'), EMPTY_MODULE],
  ]),

  /** The lazy modules that running a widget needs. The site preloads them if the desktop has cards. */
  widgetRunner: [findSource('src/registry/run/supervisor.ts')],

  /** The lazy module that a desktop with no cards shows. */
  welcome: findSource('src/desktop/welcome.tsx'),

  /** The lazy modules that a signed-in browser needs in order to sync. The extensions' layer follows them. */
  signedIn: ['src/sync/client.ts', 'src/desktop/account/sync-indicator.tsx'].map(findSource),

  /** The lazy modules in the Shop's size budget. Search counts, because its field has the focus on opening. */
  shop: [
    'src/installer/catalogs/client.ts',
    'src/shop/session.tsx',
    'src/shop/window.tsx',
    'src/shop/search/results.tsx',
  ].map(findSource),

  /** The guest scripts in the guest runtime's size budget. */
  guestRuntime: [
    'src/sandbox/guest/runtime.ts',
    'src/services/guest.ts',
    'src/formats/odd/guest.ts',
    'src/formats/native/widget/guest.ts',
  ].map(findSource),
};

function findSource(path: string): string {
  const absolutePath = join(ROOT, path);
  if (existsSync(absolutePath)) return absolutePath;
  throw new Error(
    `The build needs ${path}, which does not exist. Update its path in scripts/build/paths.ts.`,
  );
}
