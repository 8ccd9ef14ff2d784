import * as z from 'zod/mini';
import { BUNDLE_TYPES } from '../bundle/bundle.ts';
import { DeskshopError, errorMessage, type Notice } from '../common/errors.ts';
import { sleep } from '../common/time.ts';

/** The size limit of a `registry.json`. ODD reads only 2 MiB. */
export const MAX_CATALOG_BYTES = 32 * 1024 * 1024;

const ROWS_PER_STEP = 500;
const CHARACTERS_PER_STEP = 500_000;

const slug = z.string().check(z.regex(/^[a-z0-9-]+$/));
const nonEmptyString = z.string().check(z.minLength(1));
const text = z._default(z.string(), '');
const stringList = z._default(z.array(z.string()), () => []);

const release = z.object({
  version: nonEmptyString,
  download_url: nonEmptyString,
  sha256: z.string().check(z.regex(/^[0-9a-f]{64}$/)),
  size: z.int().check(z.positive()),
  /** Lets a build keep a version's published bytes when only the compiler has changed. */
  source_sha256: z.optional(z.string()),
});

const row = z.object({
  type: z.enum(BUNDLE_TYPES),
  slug,
  name: nonEmptyString,
  ...release.shape,
  author: text,
  description: text,
  category: text,
  tags: stringList,
  icon_url: text,
  card_url: text,
  card_bytes: z.optional(z.int()),
  department: z.optional(z.string()),
  search_text: z.optional(z.string()),
  accent: z.optional(z.string()),
  channel: z.optional(z.string()),
  /** Minimum versions, by product: `odd`, `openStation`, `desktopMode`, `api` or `deskshop`. */
  requires: z.optional(z.record(z.string(), z.string())),
  /** The minimum Deskshop. It is a separate field because ODD's schema allows no other keys in `requires`. */
  requires_deskshop: z.optional(z.string()),
  format: z.optional(z.string()),
  dashicon: z.optional(z.string()),
  network: stringList,
  permissions: stringList,
  routes: stringList,
  connectors: z.optional(stringList),
  capabilities: stringList,
  /** Every version that was published, newest first, the row's own included. Empty in ODD's catalogs. */
  versions: z._default(z.array(release), () => []),
});

/** `version` is one version, or `*` for all. */
export const revocation = z.object({ slug, version: nonEmptyString, reason: nonEmptyString });

export const starterPack = z.object({
  scenes: stringList,
  iconSets: stringList,
  cursorSets: stringList,
  widgets: stringList,
  apps: stringList,
});

/** Widgets of one catalog that are installed together, on a page of their own. */
export const widgetSet = z.object({
  name: z.string().check(z.trim(), z.minLength(1), z.maxLength(40)),
  description: text,
  widgets: z.array(slug).check(z.minLength(2), z.maxLength(24)),
});

/** A bundle that no longer has a row. It is recorded so that its version numbers are never used again. */
const unlisted = z.object({ slug, versions: z.array(release) });

const head = z.object({
  version: z.literal(1),
  name: text,
  /** The folder that absolute URLs in the rows start with. A mirror's differs from where it is read. */
  base_url: z.optional(z.string()),
  /** The key that it says it is signed with. Only a key that the user pinned proves who signed it. */
  public_key: z.optional(z.string()),
  /** Grows by one with each publication that changes anything. */
  sequence: z.optional(z.int()),
  generated_at: text,
});

const catalogSchema = z.object({
  ...head.shape,
  starter_pack: z.optional(starterPack),
  sets: z.optional(z.array(widgetSet)),
  revoked: z.optional(z.array(revocation)),
  unlisted: z.optional(z.array(unlisted)),
  bundles: z.array(row),
});

export type Release = z.output<typeof release>;
export type CatalogRow = z.output<typeof row>;
export type Revocation = z.output<typeof revocation>;
export type StarterPack = z.output<typeof starterPack>;
export type WidgetSet = z.output<typeof widgetSet>;
export type Unlisted = z.output<typeof unlisted>;

export interface Catalog extends z.output<typeof head> {
  starter_pack: StarterPack;
  sets: WidgetSet[];
  bundles: CatalogRow[];
  revoked: Revocation[];
  unlisted: Unlisted[];
  /** One notice for each entry that was left out. */
  problems: Notice[];
}

/** Reads a `registry.json`. A bad row hides only itself; a bad file throws `invalid_catalog`. */
export function parseCatalog(bytes: Uint8Array): Catalog {
  const steps = parseInSteps(bytes);
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

/** Like `parseCatalog`, but in short tasks, so that a big catalog does not block the page. */
export async function parseCatalogAsync(bytes: Uint8Array): Promise<Catalog> {
  const steps = parseInSteps(bytes);
  let step = steps.next();
  while (!step.done) {
    await sleep();
    step = steps.next();
  }
  return step.value;
}

function* parseInSteps(bytes: Uint8Array): Generator<void, Catalog> {
  const source = decode(bytes);
  if (source.length > CHARACTERS_PER_STEP) yield;
  const json = parseJson(source);
  if (source.length > CHARACTERS_PER_STEP) yield;
  if (typeof json.version === 'number' && json.version > 1) {
    throw new DeskshopError(
      'catalog_incompatible',
      `This catalog is in format ${json.version}, and this Deskshop reads format 1. Update Deskshop.`,
    );
  }
  const top = head.safeParse(json);
  if (!top.success) throw notACatalogError(`"${top.error.issues[0]?.path.join('.')}" is missing or wrong`);
  if (!Array.isArray(json.bundles)) throw notACatalogError('it has no list of "bundles"');

  const problems: Notice[] = [];
  const slugs = new Set<string>();
  const bundles = (yield* parseValidItems(row, json.bundles, 'bundles', problems)).filter(({ slug }) => {
    if (slugs.has(slug)) {
      problems.push({ code: 'slug_exists', message: `A second row for "${slug}" is left out.` });
      return false;
    }
    slugs.add(slug);
    return true;
  });
  return {
    ...top.data,
    starter_pack: starterPack.safeParse(json.starter_pack).data ?? starterPack.parse({}),
    sets: yield* parseValidItems(widgetSet, json.sets, 'sets', problems),
    bundles,
    revoked: yield* parseValidItems(revocation, json.revoked, 'revoked', problems),
    unlisted: yield* parseValidItems(unlisted, json.unlisted, 'unlisted', problems),
    problems,
  };
}

/** Returns the revocation that covers this version, if there is one. */
export function findRevocation(
  catalog: Pick<Catalog, 'revoked'>,
  bundle: { slug: string; version: string },
): Revocation | undefined {
  return catalog.revoked.find(
    ({ slug, version }) => slug === bundle.slug && (version === '*' || version === bundle.version),
  );
}

type PublicationOrder = Pick<Catalog, 'sequence' | 'generated_at'>;

/** True if `next` was published before `last`: by `sequence` where `last` has one, else by date. */
export function isOlder(next: PublicationOrder, last: PublicationOrder): boolean {
  if (last.sequence !== undefined && next.sequence !== last.sequence) {
    return (next.sequence ?? 0) < last.sequence;
  }
  return Date.parse(next.generated_at) < Date.parse(last.generated_at);
}

export function createCatalogJsonSchema(): object {
  return { ...z.toJSONSchema(catalogSchema, { io: 'input', target: 'draft-7' }), title: 'Deskshop catalog' };
}

function decode(bytes: Uint8Array): string {
  if (bytes.length > MAX_CATALOG_BYTES)
    throw notACatalogError(`it is over ${MAX_CATALOG_BYTES / 2 ** 20} MiB`);
  return new TextDecoder().decode(bytes);
}

function parseJson(source: string): Record<string, unknown> {
  if (source.trimStart().startsWith('<')) throw notACatalogError('it is a web page');
  try {
    return { ...JSON.parse(source) };
  } catch (error) {
    throw notACatalogError(`it is not JSON (${errorMessage(error)})`);
  }
}

function notACatalogError(reason: string): DeskshopError {
  return new DeskshopError(
    'invalid_catalog',
    `This is not a catalog: ${reason}. Check that the URL leads to a registry.json.`,
  );
}

function* parseValidItems<T>(
  schema: z.ZodMiniType<T>,
  list: unknown,
  name: string,
  problems: Notice[],
): Generator<void, T[]> {
  const valid: T[] = [];
  for (const [index, entry] of (Array.isArray(list) ? list : []).entries()) {
    if ((index + 1) % ROWS_PER_STEP === 0) yield;
    const result = schema.safeParse(entry);
    if (result.success) {
      valid.push(result.data);
      continue;
    }
    const label = typeof entry?.slug === 'string' ? ` ("${entry.slug.slice(0, 80)}")` : '';
    const field = result.error.issues[0]?.path.join('.');
    const reason = field ? `"${field}" is missing or wrong` : 'it is not an object';
    problems.push({ code: 'invalid_catalog', message: `${name}[${index}]${label} is left out: ${reason}.` });
  }
  return valid;
}
