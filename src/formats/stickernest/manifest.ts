import * as z from 'zod/mini';
import type { Port } from '../../bundle/bundle.ts';
import type { NamedPermission } from '../../bundle/permissions.ts';
import { isRecord, type Json } from '../../common/json.ts';
import { coerceToSchema } from '../../common/parsing/coerce.ts';
import { validate } from '../../common/parsing/validate.ts';
import {
  createUnsupportedWarnings,
  descriptionFields,
  joinCode,
  pixels,
  readCommonFields,
  text,
} from '../foreign.ts';
import type { FormatReader } from '../format.ts';
import { ENTRY, peekFields, readManifestFields, resolveDeclaredFile } from '../manifest-file.ts';
import { resolveSizeLimits } from '../sizes.ts';
import { createReactError } from './react-error.ts';
import { DECLARED_PERMISSIONS, findSocialUsage, SERVER_EVENT } from './social/usage.ts';

const FILE = 'manifest.json';

/** What the guest script needs inside the frame. It is stored with the manifest. */
export type Extra = {
  /** The manifest as it was written. */
  original: Record<string, Json>;
  /** The manifest's `config`, merged over the defaults of its inputs. */
  config: Record<string, Json>;
  /**
   * The fixed size that the page is drawn at, and how it is scaled to the card. If `null`, the page reflows.
   */
  stage: { mode: 'scale' | 'contain' | 'stretch' | 'crop'; width: number; height: number } | null;
  /** True if the widget's code mentions the event `pipeline:input`. */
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
const ignoreIfInvalid = <T>(hint: z.ZodMiniType<T>): z.ZodMiniType<T | undefined> =>
  z.optional(z.transform((value: unknown) => hint.safeParse(coerceToSchema(hint, value)).data));

const schema = z.object({
  ...descriptionFields,
  id: z.string(),
  entry: text,
  inputs: ports,
  outputs: ports,
  io: z.optional(z.object({ inputs: ports, outputs: ports })),
  capabilities: z.optional(
    z.union(
      [z.object({ draggable: flag, resizable: flag }), z.array(z.unknown())],
      'must be an object or a list',
    ),
  ),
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
      aspectRatio: ignoreIfInvalid(z.number().check(z.gte(0.1), z.lte(10))),
      lockAspectRatio: flag,
      scaleMode: ignoreIfInvalid(z.enum(['scale', 'contain', 'stretch', 'crop'])),
    }),
  ),
  defaultSize: box,
  minSize: box,
  maxSize: box,
});

/** StickerNest asks for neither of these, so each is requested if the code uses it. */
const PERMISSION_RULES: [NamedPermission, use: RegExp][] = [
  ['events', /\b(emit|emitEvent|onEvent|EVENT)\b|\.on\(|widget:(event|broadcast)/],
  ['documents', /['"`]document:(list|get|create|update|delete|search|toggle)/],
];

/** Listening to the server needs no `events`. */
const SERVER_LISTENER = new RegExp(`\\.on(Event)?\\(\\s*['"\`](${SERVER_EVENT.source})['"\`]`, 'g');

function inferPermissions(code: string, declared: unknown): NamedPermission[] {
  const social = findSocialUsage(code, declared).permissions;
  const rest = social.length > 0 ? code.replace(SERVER_LISTENER, '') : code;
  return [
    ...PERMISSION_RULES.filter(([, use]) => use.test(rest)).map(([permission]) => permission),
    ...social,
  ];
}

type DeclaredPort = z.output<typeof port> & { id: string };

function toPortList(parsed: z.output<typeof ports> = []): DeclaredPort[] {
  if (!Array.isArray(parsed)) {
    return Object.entries(parsed).map(([id, each]) =>
      typeof each === 'string' ? { id, type: each } : { ...each, id },
    );
  }
  return parsed.map((each) =>
    typeof each === 'string' ? { id: each } : { ...each, id: each.id ?? each.name ?? '' },
  );
}

/** StickerNest wires a port whether or not it is declared, so those that the code names count too. */
function collectPorts(declared: DeclaredPort[], code: string, use: RegExp): Port[] {
  const used = [...code.matchAll(use)].map(([, id = '']): DeclaredPort => ({ id }));
  const byId = new Map<string, Port>();
  for (const { id, name = id, type = 'any' } of [...declared, ...used]) {
    if (id && !byId.has(id)) byId.set(id, { id, label: name, type, loose: true });
  }
  return [...byId.values()];
}

const reader: FormatReader = {
  detects(files) {
    const fields = peekFields(files, FILE);
    const hasStickerNestFields =
      ['kind', 'inputs', 'outputs', 'io'].some((key) => key in fields) || isRecord(fields.capabilities);
    // ODD's manifests have a `type`, and may have ports.
    return hasStickerNestFields && ('kind' in fields || ('id' in fields && !('type' in fields)));
  },

  async read(files) {
    const original = (readManifestFields(files, FILE) ?? {}) as Extra['original'];
    const parsed = validate(schema, original, FILE, { entry: 'invalid_entry' });
    if (parsed.entry && /\.[jt]sx$/i.test(parsed.entry)) throw createReactError(parsed.entry);
    const entry = resolveDeclaredFile(files, parsed.entry ?? 'index.html', {
      ...ENTRY,
      field: `${FILE}: "entry"`,
      pattern: /\.(html?|m?js)$/i,
      kind: 'an HTML or JavaScript file',
    });
    const width = parsed.size?.width ?? parsed.size?.defaultWidth ?? parsed.defaultSize?.width;
    const ratio = parsed.size?.aspectRatio;
    const size = resolveSizeLimits(
      {
        minWidth: parsed.size?.minWidth ?? parsed.minSize?.width,
        minHeight: parsed.size?.minHeight ?? parsed.minSize?.height,
        maxWidth: parsed.size?.maxWidth ?? parsed.maxSize?.width,
        maxHeight: parsed.size?.maxHeight ?? parsed.maxSize?.height,
        defaultWidth: width,
        defaultHeight: parsed.size?.height ?? parsed.size?.defaultHeight ?? parsed.defaultSize?.height,
      },
      { width: 340, height: ratio ? (width ?? 340) / ratio : 400 },
    );
    const mode = parsed.size?.scaleMode ?? (parsed.size?.lockAspectRatio ? 'contain' : undefined);
    const code = joinCode(files);
    const inputs = [...toPortList(parsed.inputs), ...toPortList(parsed.io?.inputs)];
    const outputs = [...toPortList(parsed.outputs), ...toPortList(parsed.io?.outputs)];
    const defaults = inputs.flatMap((input) =>
      input.default === undefined ? [] : [[input.id, input.default]],
    );
    const extra: Extra = {
      original,
      config: { ...Object.fromEntries(defaults), ...(isRecord(original.config) && original.config) },
      stage: mode ? { mode, width: size.defaultWidth, height: size.defaultHeight } : null,
      knowsPipeline: code.includes('pipeline:input'),
    };
    // A list of capabilities says what a widget is for, which changes nothing here.
    const { draggable = true, resizable = true } = Array.isArray(parsed.capabilities)
      ? {}
      : (parsed.capabilities ?? {});
    return {
      manifest: {
        ...readCommonFields('stickernest', FILE, parsed, files),
        type: 'widget',
        entry,
        css: [],
        size,
        movable: draggable,
        resizable,
        themed: false,
        permissions: inferPermissions(code, parsed.permissions),
        inputs: collectPorts(inputs, code, /\bonInput\(\s*['"`]([\w.:-]{1,100})['"`]/g),
        outputs: collectPorts(outputs, code, /\bemitOutput\(\s*['"`]([\w.:-]{1,100})['"`]/g),
        extra,
      },
      files,
      warnings: createUnsupportedWarnings(
        FILE,
        [parsed.permissions]
          .flat()
          .filter((name) => typeof name === 'string')
          .filter((name) => name.startsWith('social:') && !DECLARED_PERMISSIONS.has(name)),
      ),
    };
  },

  adapt: async (files) => (await import('./source-module.ts')).fromSourceModule(files),
};

export default reader;
