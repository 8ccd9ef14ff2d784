import type * as z from 'zod/mini';
import type { CodeManifest, Files, Port, View } from '../../bundle/bundle.ts';
import { DeskshopError, type Notice } from '../../common/errors.ts';
import { isRecord } from '../../common/json.ts';
import { validate } from '../../common/parsing/validate.ts';
import { readOrigins, readPermissions, readRoutes } from '../access.ts';
import { declaredFile, ENTRY, type Fields, manifestFields, SIDECAR } from '../manifest-file.ts';
import { addedFields } from './schema.ts';

type Given = z.output<typeof addedFields>;
type Additions = Pick<CodeManifest, Exclude<keyof Given, 'themed'>> & { themed: boolean };

/** A bundle that is being read. */
export interface Source {
  fields: Fields;
  files: Files;
  warnings: Notice[];
}

function unique<Item extends { id: string }>(items: Item[], field: string, fileName: string): Item[] {
  const ids = items.map(({ id }) => id);
  const twice = ids.find((id, at) => ids.indexOf(id) !== at);
  if (twice === undefined) return items;
  throw new DeskshopError(
    'invalid_manifest',
    `${fileName}: "${field}" has the id "${twice}" twice. Rename one.`,
  );
}

function readViews(given: Given['views'], label: string, files: Files, fileName: string): View[] {
  return Object.entries(given ?? {}).flatMap(([kind, view]): View[] => {
    if (!view) return [];
    const { title = label, entry, ...rest } = view === true ? {} : view;
    const rule = {
      ...ENTRY,
      field: `${fileName}: "views.${kind}.entry"`,
      pattern: /\.([cm]?js|html?)$/i,
      kind: 'a JavaScript or HTML file',
    };
    const own = entry && { entry: declaredFile(files, entry, rule) };
    return [{ name: kind, kind: kind as View['kind'], title, ...own, ...rest }];
  });
}

/** Deskshop's own fields: from the top level, then a `deskshop` object, then `deskshop.json`. The last wins. */
export function readAdditions({ fields, files, warnings }: Source, label: string): Additions {
  const sidecar = manifestFields(files, SIDECAR);
  const given: Given = {
    ...validate(addedFields, fields, 'manifest.json'),
    ...validate(addedFields, isRecord(fields.deskshop) ? fields.deskshop : {}, 'manifest.json'),
    ...validate(addedFields, sidecar ?? {}, SIDECAR),
  };
  const fileOf = (field: string): string => (sidecar && field in sidecar ? SIDECAR : 'manifest.json');
  const ports = (field: 'inputs' | 'outputs'): Port[] =>
    unique(given[field] ?? [], field, fileOf(field)).map(({ id, label = id, type = 'any' }) => ({
      id,
      label,
      type: type.toLowerCase(),
    }));
  return {
    network: readOrigins(given.network ?? [], fileOf('network')),
    permissions: readPermissions(given.permissions ?? [], fileOf('permissions'), warnings),
    routes: readRoutes(given.routes ?? [], fileOf('routes')),
    themed: given.themed ?? false,
    views: readViews(given.views, label, files, fileOf('views')),
    inputs: ports('inputs'),
    outputs: ports('outputs'),
    commands: unique(given.commands ?? [], 'commands', fileOf('commands')),
    exposes: given.exposes ?? {},
    ...(given.settings && { settings: given.settings }),
    ...(given.refreshInterval && { refreshInterval: Math.max(1, given.refreshInterval) }),
  };
}
