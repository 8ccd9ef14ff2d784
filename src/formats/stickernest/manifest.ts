import * as z from 'zod/mini';
import type { Port } from '../../bundle/bundle.ts';
import type { Json } from '../../common/json.ts';
import { isRecord } from '../../common/json.ts';
import { coerceToSchema } from '../../common/parsing/coerce.ts';
import { validate } from '../../common/parsing/validate.ts';
import { codeOf, describingFields, foreignBasics, pixels, text, unservedWarnings } from '../foreign.ts';
import type { FormatReader } from '../format.ts';
import { declaredFile, ENTRY, manifestFields, peekFields } from '../manifest-file.ts';
import { sizeLimits } from '../sizes.ts';

const FILE = 'manifest.json';

/** What the adapter needs inside the frame. */
export type Extra = {
  /** The manifest as it was written. */
  original: Record<string, Json>;
  /** Its `config`, over the defaults of its inputs. */
  config: Record<string, Json>;
  /** The size that it is drawn at, and how that meets the card's. Without it, the page reflows. */
  stage: { mode: 'scale' | 'contain' | 'stretch' | 'crop'; width: number; height: number } | null;
  /** True if its code knows the event `pipeline:input`. */
  knowsPipeline: boolean;
};

const port = z.object({ id: text, name: text, type: text, default: z.optional(z.unknown()) });
const portOrName = z.union([z.string(), port]);
const ports = z.optional(
  z.union([z.array(portOrName), z.record(z.string(), portOrName)], 'must be a list or an object of ports'),
);
const box = z.optional(z.object({ width: pixels, height: pixels }));
const flag = z.optional(z.boolean());

/** For hints that StickerNest itself ignores when they are wrong. */
const orNothing = <T>(hint: z.ZodMiniType<T>): z.ZodMiniType<T | undefined> =>
  z.optional(z.transform((value: unknown) => hint.safeParse(coerceToSchema(hint, value)).data));

const schema = z.object({
  ...describingFields,
  id: z.string(),
  entry: text,
  inputs: ports,
  outputs: ports,
  io: z.optional(z.object({ inputs: ports, outputs: ports })),
  capabilities: z.optional(z.object({ draggable: flag, resizable: flag })),
  permissions: z.optional(z.unknown()),
  size: z.optional(
    z.object({
      width: pixels,
      height: pixels,
      defaultWidth: pixels,
      defaultHeight: pixels,
      minWidth: pixels,
      minHeight: pixels,
      maxWidth: pixels,
      maxHeight: pixels,
      aspectRatio: orNothing(z.number().check(z.gte(0.1), z.lte(10))),
      lockAspectRatio: flag,
      scaleMode: orNothing(z.enum(['scale', 'contain', 'stretch', 'crop'])),
    }),
  ),
  defaultSize: box,
  minSize: box,
  maxSize: box,
});

type Declared = z.output<typeof port> & { id: string };

function listed(given: z.output<typeof ports> = []): Declared[] {
  if (!Array.isArray(given)) {
    return Object.entries(given).map(([id, each]) =>
      typeof each === 'string' ? { id, type: each } : { ...each, id },
    );
  }
  return given.map((each) =>
    typeof each === 'string' ? { id: each } : { ...each, id: each.id ?? each.name ?? '' },
  );
}

/** StickerNest wires a port whether or not it is declared, so those that the code names count too. */
function portsOf(declared: Declared[], code: string, use: RegExp): Port[] {
  const used = [...code.matchAll(use)].map(([, id = '']): Declared => ({ id }));
  const byId = new Map<string, Port>();
  for (const { id, name = id, type = 'any' } of [...declared, ...used]) {
    if (id && !byId.has(id)) byId.set(id, { id, label: name, type, loose: true });
  }
  return [...byId.values()];
}

const reader: FormatReader = {
  detects(files) {
    const fields = peekFields(files, FILE);
    const telling =
      ['kind', 'inputs', 'outputs', 'io'].some((key) => key in fields) || isRecord(fields.capabilities);
    // ODD's manifests have a `type`, and may have ports.
    return telling && ('kind' in fields || ('id' in fields && !('type' in fields)));
  },

  async read(files) {
    const original = (manifestFields(files, FILE) ?? {}) as Extra['original'];
    const given = validate(schema, original, FILE, { entry: 'invalid_entry' });
    const entry = declaredFile(files, given.entry ?? 'index.html', {
      ...ENTRY,
      field: `${FILE}: "entry"`,
      pattern: /\.(html?|m?js)$/i,
      kind: 'an HTML or JavaScript file',
    });
    const width = given.size?.width ?? given.size?.defaultWidth ?? given.defaultSize?.width;
    const ratio = given.size?.aspectRatio;
    const size = sizeLimits(
      {
        minWidth: given.size?.minWidth ?? given.minSize?.width,
        minHeight: given.size?.minHeight ?? given.minSize?.height,
        maxWidth: given.size?.maxWidth ?? given.maxSize?.width,
        maxHeight: given.size?.maxHeight ?? given.maxSize?.height,
        defaultWidth: width,
        defaultHeight: given.size?.height ?? given.size?.defaultHeight ?? given.defaultSize?.height,
      },
      { width: 340, height: ratio ? (width ?? 340) / ratio : 400 },
    );
    const mode = given.size?.scaleMode ?? (given.size?.lockAspectRatio ? 'contain' : undefined);
    const code = codeOf(files);
    const inputs = [...listed(given.inputs), ...listed(given.io?.inputs)];
    const outputs = [...listed(given.outputs), ...listed(given.io?.outputs)];
    const defaults = inputs.flatMap((input) =>
      input.default === undefined ? [] : [[input.id, input.default]],
    );
    const extra: Extra = {
      original,
      config: { ...Object.fromEntries(defaults), ...(isRecord(original.config) && original.config) },
      stage: mode ? { mode, width: size.defaultWidth, height: size.defaultHeight } : null,
      knowsPipeline: code.includes('pipeline:input'),
    };
    const broadcasts = /\b(emit|emitEvent|onEvent|EVENT)\b|\.on\(|widget:(event|broadcast)/.test(code);
    return {
      manifest: {
        ...foreignBasics('stickernest', FILE, given, files),
        type: 'widget',
        entry,
        css: [],
        size,
        movable: given.capabilities?.draggable ?? true,
        resizable: given.capabilities?.resizable ?? true,
        themed: false,
        permissions: broadcasts ? ['events'] : [],
        inputs: portsOf(inputs, code, /\bonInput\(\s*['"`]([\w.:-]{1,100})['"`]/g),
        outputs: portsOf(outputs, code, /\bemitOutput\(\s*['"`]([\w.:-]{1,100})['"`]/g),
        extra,
      },
      files,
      warnings: unservedWarnings(
        FILE,
        [given.permissions]
          .flat()
          .map(String)
          .filter((name) => name.startsWith('social:')),
      ),
    };
  },

  adapt: async (files) => (await import('./source-module.ts')).fromSourceModule(files),
};

export default reader;
