import { isScalar } from 'yaml';
import * as z from 'zod/mini';
import type { Files, View } from '../../bundle/bundle.ts';
import type { NamedPermission } from '../../bundle/permissions.ts';
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import { isRecord } from '../../common/json.ts';
import { decodeSourceText } from '../../common/parsing/lenient-json.ts';
import { validate } from '../../common/parsing/validate.ts';
import { parseYaml, toJson } from '../../common/parsing/yaml.ts';
import { parseOrigin } from '../access.ts';
import {
  createUnsupportedWarnings,
  descriptionFields,
  joinCode,
  readCommonFields,
  text,
  texts,
} from '../foreign.ts';
import type { FormatReader } from '../format.ts';
import { ENTRY, readManifestBytes, resolveDeclaredFile } from '../manifest-file.ts';
import { resolveSizeLimits } from '../sizes.ts';
import { compileModules } from './compile.ts';

const FILE = 'plugin.yaml';

export type Extra = {
  /** The permissions by Ghosty's names, or `null` if the manifest has no such field. */
  permissions: string[] | null;
  /** False for a plugin with only a fullscreen view. Its card just opens that. */
  hasWidget: boolean;
  usesPreact: boolean;
  /** The stylesheets that each entry imports. */
  styles: Record<string, string[]>;
};

const PRESETS = { small: [160, 160], medium: [340, 160], large: [340, 340] } as const;
const preset = z.optional(z.enum(['small', 'medium', 'large']));
const seconds = z.optional(z.number().check(z.gte(0)));

const schema = z.object({
  ...descriptionFields,
  display_name: z.optional(descriptionFields.name),
  permissions: z.optional(
    z.array(z.union([z.string(), z.record(z.string(), z.unknown())], 'must be a name')),
  ),
  refresh_interval: seconds,
  views: z.object({
    widget: z.optional(
      z.object({
        entry: z.string(),
        default_size: preset,
        min_size: preset,
        max_size: preset,
        refresh_interval: seconds,
      }),
    ),
    fullscreen: z.optional(
      z.object({
        entry: z.string(),
        title: text,
        show_back_button: z.optional(z.boolean()),
        settings_entry: text,
      }),
    ),
  }),
});

const findManifestBytes = (files: Files): Uint8Array | undefined =>
  readManifestBytes(files, FILE) ?? readManifestBytes(files, 'plugin.yml');

function parseManifest(bytes: Uint8Array): unknown {
  const original = decodeSourceText(bytes, FILE).replaceAll('\u00a0', ' ');
  // YAML forbids tabs for indentation, but editors insert them anyway.
  const source = original.replace(/^[\t ]+/gm, (indent) => indent.replaceAll('\t', '  '));
  try {
    const document = parseYaml(source);
    // As a number, version 1.10 would be 1.1.
    const version = document.get('version', true);
    if (isScalar(version) && typeof version.value === 'number') version.value = version.source;
    return toJson(document);
  } catch (error) {
    const hint = source === original ? '' : ' Indent with spaces, not tabs.';
    throw new DeskshopError('invalid_manifest', `${FILE}: ${errorMessage(error).split('\n')[0]}.${hint}`);
  }
}

/** Ghosty's guide does not say where `allowed_domains` belongs, so it is accepted at any depth. */
function findAllowedDomains(value: unknown): string[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) =>
    key === 'allowed_domains'
      ? (validate(z.object({ [key]: texts }), value, FILE)[key] ?? [])
      : findAllowedDomains(inner),
  );
}

const reader: FormatReader = {
  detects: (files) => findManifestBytes(files) !== undefined,

  async read(files) {
    const fields = parseManifest(findManifestBytes(files) as Uint8Array);
    const plugin = validate(schema, fields, FILE);
    const { widget, fullscreen } = plugin.views;
    const name = plugin.display_name ?? plugin.name;
    const resolveEntry = (field: string, path: string): string =>
      resolveDeclaredFile(files, path, {
        ...ENTRY,
        field: `${FILE}: "views.${field}"`,
        pattern: /\.(m?[jt]s|[jt]sx)$/i,
        kind: 'a TypeScript or JavaScript file',
      });

    const views: (View & { entry: string })[] = [];
    if (fullscreen) {
      const { title = name, show_back_button: backButton = true, settings_entry: settings } = fullscreen;
      const entry = resolveEntry('fullscreen.entry', fullscreen.entry);
      views.push({ name: 'fullscreen', kind: 'fullscreen', title, entry, backButton });
      if (settings) {
        const panel = resolveEntry('fullscreen.settings_entry', settings);
        views.push({ name: 'settings', kind: 'settings', title: `${name} settings`, entry: panel });
      }
    }
    const entry = widget ? resolveEntry('widget.entry', widget.entry) : views[0]?.entry;
    if (!entry) {
      throw new DeskshopError(
        'missing_manifest_field',
        `${FILE}: "views" needs a "widget" or a "fullscreen".`,
      );
    }

    const declared =
      plugin.permissions?.flatMap((each) => (isRecord(each) ? Object.keys(each) : [each])) ?? null;
    const permissions: NamedPermission[] = [];
    if (declared?.includes('notifications.system')) permissions.push('notifications');
    if (/\bdisplayName\b/.test(joinCode(files))) permissions.push('profile');
    const common = readCommonFields('ghosty', FILE, { ...plugin, id: plugin.name, name }, files);
    const domains = findAllowedDomains(fields);
    const origins = domains.flatMap((domain) => parseOrigin(domain) ?? []);
    const sockets = declared?.includes('network.websocket')
      ? origins.map((each) => each.replace(/^http/, 'ws'))
      : [];

    const [minWidth, minHeight] = PRESETS[widget?.min_size ?? 'small'];
    const [maxWidth, maxHeight] = PRESETS[widget?.max_size ?? 'large'];
    const [defaultWidth, defaultHeight] = PRESETS[widget?.default_size ?? 'medium'];
    const refreshInterval = widget?.refresh_interval ?? plugin.refresh_interval;
    const compiled = compileModules(files, [entry, ...views.map((view) => view.entry)]);
    return {
      manifest: {
        ...common,
        type: 'widget',
        entry,
        views,
        css: [],
        size: resolveSizeLimits({ minWidth, minHeight, maxWidth, maxHeight, defaultWidth, defaultHeight }),
        movable: true,
        resizable: true,
        themed: true,
        permissions,
        network: [...new Set([...common.network, ...origins, ...sockets])],
        ...(refreshInterval && { refreshInterval: Math.max(1, refreshInterval) }),
        extra: { ...compiled, permissions: declared, hasWidget: widget !== undefined } satisfies Extra,
      },
      files,
      warnings: createUnsupportedWarnings(
        FILE,
        domains.filter((domain) => !parseOrigin(domain)).map((domain) => `every host under ${domain}`),
      ),
    };
  },
};

export default reader;
