import * as z from 'zod/mini';
import type { Bundle, Command, Files } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../common/errors.ts';
import { isRecord } from '../../common/json.ts';
import { validate } from '../../common/parsing/validate.ts';
import { isNewerVersion } from '../../common/versions.ts';
import { FIELD_TYPES, type Form } from '../../forms/form.ts';
import { DEFINITION_FILE, DEFINITION_FORMAT } from '../../protocol/connector-definition.ts';
import { readConnectors, readOrigins } from '../access.ts';
import { readCommonFields } from '../foreign.ts';
import type { FormatReader } from '../format.ts';
import { peekFields, readManifestFields } from '../manifest-file.ts';
import { resolveSizeLimits } from '../sizes.ts';

const text = z.string();

/** The server writes forms as the desktop holds them. Anyone can upload a bundle, so their outline is checked. */
function isForm(value: unknown): value is Form {
  if (!isRecord(value) || !Array.isArray(value.fields) || !Array.isArray(value.requirements)) return false;
  const isField = (field: unknown): boolean =>
    isRecord(field) &&
    [field.name, field.label, field.description].every((each) => typeof each === 'string') &&
    FIELD_TYPES.some((type) => type === field.type) &&
    (field.options === undefined || (Array.isArray(field.options) && field.options.every(isRecord))) &&
    (field.suggestions === undefined || Array.isArray(field.suggestions)) &&
    (field.key === undefined || isField(field.key)) &&
    (field.form === undefined || isForm(field.form));
  return value.fields.every(isField) && value.requirements.every(Array.isArray);
}

const schema = z.object({
  // The page puts it into the path of its requests.
  name: text.check(z.regex(/^[^/]*$/, 'must not have a slash')),
  kind: text,
  slug: text,
  version: text,
  title: text.check(z.maxLength(200)),
  description: z.optional(text),
  author: z.optional(text),
  functions: z.array(
    z.object({ name: text, title: text, form: z.optional(z.custom<Form>(isForm, 'must be a form')) }),
  ),
  views: z.array(z.object({ kind: z.enum(['card', 'window']) })),
  network: z.array(text),
});

async function read(files: Files): Promise<Bundle> {
  const fields = readManifestFields(files, DEFINITION_FILE);
  if (fields?.format !== DEFINITION_FORMAT) {
    throw isNewerVersion(fields?.format, DEFINITION_FORMAT)
      ? new DeskshopError('newer_format', 'This connector needs a newer Deskshop. Reload the page.')
      : new DeskshopError('invalid_manifest', `${DEFINITION_FILE} was not written by a Deskshop server.`);
  }
  const { name, kind, slug, title, functions, views, network, ...about } = validate(
    schema,
    fields,
    DEFINITION_FILE,
  );
  const description = { ...about, id: slug, name: title, category: 'Connectors' };
  const common = {
    ...readCommonFields('connector', DEFINITION_FILE, description, files),
    dashicon: 'dashicons-admin-plugins',
    entry: DEFINITION_FILE,
    connector: name,
    connectors: readConnectors([name], DEFINITION_FILE),
    network: readOrigins(network, DEFINITION_FILE),
    commands: functions.map(({ name: id, title, form }): Command => ({ id, title, ...(form && { form }) })),
    extra: { kind, hasViews: views.length > 0 },
  };
  const manifest: Bundle['manifest'] = views.some((view) => view.kind === 'card')
    ? {
        ...common,
        type: 'widget',
        views: [{ name: 'fullscreen', kind: 'fullscreen', title: common.name }],
        css: [],
        size: resolveSizeLimits({ minWidth: 260, minHeight: 180 }, { width: 560, height: 640 }),
        movable: true,
        resizable: true,
        themed: true,
      }
    : {
        ...common,
        type: 'app',
        window: { title: common.name, width: 1000, height: 660, minWidth: 320, minHeight: 280 },
        surfaces: { desktop: true, taskbar: false },
      };
  return { manifest, files, warnings: [] };
}

const reader: FormatReader = {
  detects: (files) => {
    const { format, functions } = peekFields(files, DEFINITION_FILE);
    return typeof format === 'number' && Array.isArray(functions);
  },
  read,
};

export default reader;
