import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { writeArchive } from '../../archive/write.ts';
import type { Files } from '../../bundle/bundle.ts';
import { baseName } from '../../bundle/paths.ts';
import { DeskshopError } from '../../common/errors.ts';
import { decodeUtf8, encodeUtf8 } from '../../common/text.ts';
import { isManifestName } from '../../formats/read.ts';
import { toLabel } from '../../forms/values.ts';
import {
  EXTENSION_FILE,
  EXTENSION_FORMAT,
  type ExtensionFile,
  type ExtensionView,
  getOwnSlug,
  hasDevServer,
} from '../../protocol/extension-bundle.ts';
import type { ExtensionOf } from '../../protocol/extension-definitions.ts';
import type { Extension } from '../../protocol/extensions.ts';
import type { ServerContext } from '../context.ts';
import { getFolder } from '../extensions/config-files.ts';
import { readFolder } from '../files/files.ts';
import { runInWorker } from '../worker/client.ts';
import { readAllowlist } from './allowlist.ts';
import { requireDevServer } from './dev-servers.ts';
import { getProjectDir } from './project.ts';

function writeBundle(
  extension: Extension,
  view: ExtensionView,
  pageFiles: Files = new Map(),
  network: string[] = [],
): Promise<Uint8Array<ArrayBuffer>> {
  const { id, name, description, definition } = extension;
  const title = String(definition.title || toLabel(name.replaceAll('-', '_')));
  const file: ExtensionFile = {
    format: EXTENSION_FORMAT,
    slug: getOwnSlug(id),
    title,
    description,
    network,
    view,
  };
  const files: Files = new Map([...pageFiles].map(([path, bytes]) => [`app/${path}`, bytes]));
  return writeArchive(files.set(EXTENSION_FILE, encodeUtf8(JSON.stringify(file))));
}

/** Returns a widget or an app as a `.wp`. */
export async function createBundle(
  context: ServerContext,
  userId: string,
  extension: Extension,
): Promise<Uint8Array<ArrayBuffer>> {
  const { type, name, definition } = extension;
  if (type !== 'widget' && type !== 'app')
    throw new DeskshopError('invalid_arguments', `"${name}" is not a widget or an app, so it has no bundle.`);
  const files = await readFolder(context.db, userId, String(getFolder(extension)));
  if (type === 'app') return createAppBundle(context, userId, extension as ExtensionOf<'app'>, files);
  if (files.size === 0) return writeBundle(extension, { kind: 'card', widget: definition });
  if (![...files.keys()].some((path) => isManifestName(baseName(path))))
    throw new DeskshopError(
      'missing_entry',
      `The widget "${name}" has files, but no manifest.json among them. Add one.`,
    );
  return runInWorker("The widget's code", 'zipWidget', [files]);
}

async function createAppBundle(
  context: ServerContext,
  userId: string,
  app: ExtensionOf<'app'>,
  files: Files,
): Promise<Uint8Array<ArrayBuffer>> {
  const { subtype, content, chart, network = [] } = app.definition;
  const missing = (what: string): DeskshopError =>
    new DeskshopError('missing_entry', `The app "${app.name}" has nothing to show yet. Give it ${what}.`);
  if (subtype === 'chart') {
    if (!chart) throw missing('a "chart" with "data"');
    return writeBundle(app, { kind: 'chart', chart });
  }
  const entry = subtype === 'markdown' ? 'index.md' : 'index.html';
  if (content) files.set(entry, encodeUtf8(content));
  const view = { kind: 'page', hasDevServer: hasDevServer(subtype) } as const;
  const origins = [...network, ...(await readAllowlist(context, userId))];
  if (view.hasDevServer) {
    const origin = requireDevServer(context, app);
    const dir = getProjectDir(context, userId, app.name);
    if (!existsSync(join(dir, entry))) throw missing(`a file ${entry}`);
    const { takeSnapshot } = await import('./snapshot.ts');
    return writeBundle(app, view, await takeSnapshot(origin, dir), origins);
  }
  const page = files.get(entry);
  if (!page) throw missing(`"content", or a file ${entry}`);
  return subtype === 'markdown'
    ? writeBundle(app, { kind: 'markdown', text: decodeUtf8(page) })
    : writeBundle(app, view, files, origins);
}
