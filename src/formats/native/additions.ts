import type * as z from 'zod/mini';
import type { CodeManifest, Files, Port, View } from '../../bundle/bundle.ts';
import { DeskshopError, type Notice } from '../../common/errors.ts';
import { isRecord } from '../../common/json.ts';
import { validate } from '../../common/parsing/validate.ts';
import { readConnectors, readOrigins, readPermissions, readRoutes } from '../access.ts';
import {
  ENTRY,
  type Fields,
  readManifestFields,
  resolveDeclaredFile,
  SIDECAR_FILE,
} from '../manifest-file.ts';
import { addedFields } from './schema.ts';

type AddedFields = z.output<typeof addedFields>;
type Additions = Pick<CodeManifest, Exclude<keyof AddedFields, 'themed'>> & { themed: boolean };

export const SCRIPT_OR_PAGE = { pattern: /\.([cm]?js|html?)$/i, kind: 'a JavaScript or HTML file' };

/** A bundle that is being read. */
export interface Source {
  fields: Fields;
  files: Files;
  warnings: Notice[];
}

function requireUniqueIds<Item extends { id: string }>(
  items: Item[],
  field: string,
  fileName: string,
): Item[] {
  const ids = items.map(({ id }) => id);
  const duplicate = ids.find((id, index) => ids.indexOf(id) !== index);
  if (duplicate === undefined) return items;
  throw new DeskshopError(
    'invalid_manifest',
    `${fileName}: "${field}" has the id "${duplicate}" twice. Rename one.`,
  );
}

function readViews(parsed: AddedFields['views'], label: string, files: Files, fileName: string): View[] {
  return Object.entries(parsed ?? {}).flatMap(([kind, view]): View[] => {
    if (!view) return [];
    const { title = label, entry, ...rest } = view === true ? {} : view;
    const rule = { ...ENTRY, ...SCRIPT_OR_PAGE, field: `${fileName}: "views.${kind}.entry"` };
    const ownEntry = entry && { entry: resolveDeclaredFile(files, entry, rule) };
    return [{ name: kind, kind: kind as View['kind'], title, ...ownEntry, ...rest }];
  });
}

/** Deskshop's own fields: from the top level, then a `deskshop` object, then `deskshop.json`. The last wins. */
export function readAdditions({ fields, files, warnings }: Source, label: string): Additions {
  const sidecar = readManifestFields(files, SIDECAR_FILE);
  const parsed: AddedFields = {
    ...validate(addedFields, fields, 'manifest.json'),
    ...validate(addedFields, isRecord(fields.deskshop) ? fields.deskshop : {}, 'manifest.json'),
    ...validate(addedFields, sidecar ?? {}, SIDECAR_FILE),
  };
  const getFileName = (field: string): string =>
    sidecar && field in sidecar ? SIDECAR_FILE : 'manifest.json';
  const readPorts = (field: 'inputs' | 'outputs'): Port[] =>
    requireUniqueIds(parsed[field] ?? [], field, getFileName(field)).map(
      ({ id, label = id, type = 'any' }) => ({
        id,
        label,
        type: type.toLowerCase(),
      }),
    );
  return {
    network: readOrigins(parsed.network ?? [], getFileName('network')),
    permissions: readPermissions(parsed.permissions ?? [], getFileName('permissions'), warnings),
    routes: readRoutes(parsed.routes ?? [], getFileName('routes')),
    themed: parsed.themed ?? false,
    views: readViews(parsed.views, label, files, getFileName('views')),
    inputs: readPorts('inputs'),
    outputs: readPorts('outputs'),
    commands: requireUniqueIds(parsed.commands ?? [], 'commands', getFileName('commands')),
    exposes: parsed.exposes ?? {},
    ...(parsed.connectors && { connectors: readConnectors(parsed.connectors, getFileName('connectors')) }),
    ...(parsed.searchable && { searchable: true }),
    ...(parsed.settings && { settings: parsed.settings }),
    ...(parsed.refreshInterval && { refreshInterval: Math.max(1, parsed.refreshInterval) }),
  };
}
