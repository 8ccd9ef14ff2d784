import * as z from 'zod/mini';
import type { Bundle, Files } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../common/errors.ts';
import { validate } from '../../common/parsing/validate.ts';
import { isNewerVersion } from '../../common/versions.ts';
import { APP_ENTRY, EXTENSION_FILE, EXTENSION_FORMAT } from '../../protocol/extension-bundle.ts';
import { readOrigins } from '../access.ts';
import { readCommonFields } from '../foreign.ts';
import type { FormatReader } from '../format.ts';
import { peekFields, readManifestFields } from '../manifest-file.ts';
import { resolveSizeLimits } from '../sizes.ts';

const ICONS = {
  card: 'dashboard',
  markdown: 'media-text',
  chart: 'chart-bar',
  page: 'welcome-widgets-menus',
};

const schema = z.object({
  slug: z.string(),
  title: z.string().check(z.maxLength(200)),
  description: z.optional(z.string()),
  network: z.array(z.string()),
  view: z.object({ kind: z.enum(['card', 'markdown', 'chart', 'page']) }),
});

async function read(files: Files): Promise<Bundle> {
  const fields = readManifestFields(files, EXTENSION_FILE);
  if (isNewerVersion(fields?.format, EXTENSION_FORMAT))
    throw new DeskshopError('newer_format', 'This extension needs a newer Deskshop. Reload the page.');
  const { slug, title, description, network, view } = validate(schema, fields, EXTENSION_FILE);
  const isPage = view.kind === 'page';
  if (isPage && !files.has(APP_ENTRY)) throw new DeskshopError('missing_entry', `${APP_ENTRY} is missing.`);
  const about = { id: slug, name: title, description, version: '1.0.0', category: 'Extensions' };
  const common = {
    ...readCommonFields('extension', EXTENSION_FILE, about, files),
    dashicon: `dashicons-${ICONS[view.kind]}`,
    entry: isPage ? APP_ENTRY : EXTENSION_FILE,
    network: readOrigins(network, EXTENSION_FILE),
    extra: { kind: view.kind },
  };
  const manifest: Bundle['manifest'] =
    view.kind === 'card'
      ? {
          ...common,
          type: 'widget',
          css: [],
          size: resolveSizeLimits({ minWidth: 180, minHeight: 120 }, { width: 280, height: 180 }),
          movable: true,
          resizable: true,
          themed: true,
        }
      : {
          ...common,
          type: 'app',
          window: { title: common.name, width: 860, height: 600, minWidth: 280, minHeight: 200 },
          surfaces: { desktop: true, taskbar: false },
        };
  return { manifest, files, warnings: [] };
}

const reader: FormatReader = {
  detects: (files) => typeof peekFields(files, EXTENSION_FILE).format === 'number',
  read,
};

export default reader;
