import * as z from 'zod/mini';
import { BUNDLE_TYPES } from '../../bundle/bundle.ts';
import { formSchema } from '../../forms/schema.ts';
import { PERMISSIONS } from '../../services/permissions.ts';

const described = <Schema extends z.ZodMiniType>(schema: Schema, description: string): Schema => {
  z.globalRegistry.add(schema, { description });
  return schema;
};
const optional = <Schema extends z.ZodMiniType>(
  schema: Schema,
  description: string,
): z.ZodMiniOptional<Schema> => described(z.optional(schema), description);

const text = z.string();
const texts = z.array(text);
const flag = z.boolean();
const pixels = z.number().check(z.gte(0), z.lte(10_000));
const color = text.check(
  z.regex(/^#([0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})$/, 'must be a hex colour such as "#1a2b3c"'),
);
const name = text.check(z.regex(/^[\w.:-]{1,100}$/, 'must be made of letters, digits and . : _ -'));

export const commonFields = z.object({
  $schema: z.optional(text),
  type: z.enum(BUNDLE_TYPES),
  slug: described(
    text.check(
      z.regex(/^[a-z0-9-]+$/, 'must be lower-case letters, digits and hyphens, such as "my-widget"'),
      z.maxLength(64),
    ),
    'Unique among bundles of every type. A widget registers its mount as odd/<slug>.',
  ),
  name: text.check(z.maxLength(200)),
  version: described(
    z.string('must be text such as "1.0.0"').check(z.maxLength(64)),
    'Such as 1.0.0. Raise it with every change.',
  ),
  label: optional(text.check(z.maxLength(200)), 'A short name for cards and menus. Defaults to the name.'),
  description: z.optional(text),
  author: z.optional(z.union([text, z.object({ name: text })], 'must be a name')),
  category: z.optional(text),
  tags: z.optional(texts),
  icon: optional(text, 'A Dashicon such as dashicons-clock, or an image. icon.svg is found without this.'),
  preview: optional(text, 'An image for the detail sheet. preview.webp is found without this.'),
  capabilities: optional(texts, 'WordPress capabilities that the user must have.'),
});

const ports = z.array(z.object({ id: name, label: z.optional(text), type: z.optional(text) }));
const view = z.optional(
  z.union(
    [
      flag,
      z.object({
        title: z.optional(text),
        entry: optional(text, 'Defaults to the main entry.'),
        backButton: z.optional(flag),
        width: z.optional(pixels),
      }),
    ],
    'must be true, or an object with "title" and "entry"',
  ),
);

/** What Deskshop adds to ODD's manifest, for bundles that hold code. */
export const addedFields = z.object({
  network: optional(texts, 'Origins that it asks to reach, such as https://api.example.com.'),
  permissions: optional(texts, `Any of: ${Object.keys(PERMISSIONS).join(', ')}.`),
  routes: optional(texts, 'WordPress REST routes that it asks to read, such as /wp/v2/posts.'),
  connectors: optional(texts, 'Connectors that it asks to call, each as name or name/function.'),
  themed: optional(flag, 'True if it follows the light and dark themes. Otherwise its card is dark.'),
  refreshInterval: optional(z.number().check(z.gte(0)), 'Seconds between calls of ctx.onRefresh listeners.'),
  settings: optional(formSchema, 'A form that the desktop draws. Its values are in ctx.settings.'),
  inputs: optional(ports, 'Ports that the user can wire other widgets into.'),
  outputs: optional(ports, 'Ports that the user can wire into other widgets.'),
  commands: optional(
    z.array(z.object({ id: name, title: text, form: z.optional(formSchema) })),
    'What it offers in the command palette.',
  ),
  searchable: optional(flag, 'True if it answers searches in the command palette, through ctx.search.'),
  exposes: optional(z.record(name, text), 'Calls that it answers for other bundles, each with a version.'),
  views: optional(
    z.object({ fullscreen: view, settings: view, bar: view, background: view }),
    'What it draws or runs beside its card.',
  ),
});

export const widgetFields = z.object({
  entry: optional(
    text,
    'A script that exports or registers the mount, or an HTML page. Defaults to widget.js.',
  ),
  css: optional(texts, 'Stylesheets. widget.css is found without this.'),
  movable: z.optional(flag),
  resizable: z.optional(flag),
  minWidth: z.optional(pixels),
  minHeight: z.optional(pixels),
  maxWidth: z.optional(pixels),
  maxHeight: z.optional(pixels),
  defaultWidth: z.optional(pixels),
  defaultHeight: z.optional(pixels),
});

export const sceneFields = z.object({
  entry: optional(text, 'Defaults to scene.js.'),
  wallpaper: optional(text, 'Defaults to wallpaper.webp.'),
  fallbackColor: optional(color, 'Shown until the wallpaper has loaded.'),
});

export const appFields = z.object({
  entry: optional(text, 'Defaults to index.html.'),
  capability: z.optional(text),
  menu: z.optional(z.object({ title: z.optional(text), capability: z.optional(text) })),
  window: z.optional(
    z.object({
      title: z.optional(text),
      width: z.optional(pixels),
      height: z.optional(pixels),
      minWidth: z.optional(pixels),
      minHeight: z.optional(pixels),
    }),
  ),
  surfaces: z.optional(z.object({ desktop: z.optional(flag), taskbar: z.optional(flag) })),
});

export const iconSetFields = z.object({
  accent: z.optional(color),
  icons: described(z.record(text, text), 'Square PNG or WebP images by role.'),
});

export const cursorSetFields = z.object({
  accent: z.optional(color),
  cursors: z.optional(z.strictObject({}, 'must be empty: a cursor set decorates the pointer with "effects"')),
  effects: z.optional(
    z.strictObject({
      recipe: z.optional(text.check(z.regex(/^[a-z0-9-]+$/, 'must be a name such as "gel-pop"'))),
      accent: z.optional(color),
      spark: z.optional(color),
      warm: z.optional(color),
      ink: z.optional(color),
    }),
  ),
});

const withCode = { ...commonFields.shape, ...addedFields.shape, deskshop: z.optional(addedFields) };

const manifestFile = z.discriminatedUnion('type', [
  z.object({ ...withCode, ...widgetFields.shape, type: z.literal('widget') }),
  z.object({ ...withCode, ...sceneFields.shape, type: z.literal('scene') }),
  z.object({ ...withCode, ...appFields.shape, type: z.literal('app') }),
  z.object({ ...commonFields.shape, ...iconSetFields.shape, type: z.literal('icon-set') }),
  z.object({ ...commonFields.shape, ...cursorSetFields.shape, type: z.literal('cursor-set') }),
]);

/** A `manifest.json` as its author writes it. */
export type ManifestFile = z.input<typeof manifestFile>;

export function createManifestJsonSchema(): Record<string, unknown> {
  const schema = z.toJSONSchema(manifestFile, { io: 'input', unrepresentable: 'any' });
  return { ...schema, title: 'Deskshop bundle manifest' };
}
