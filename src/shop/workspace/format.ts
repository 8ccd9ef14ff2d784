import * as z from 'zod/mini';
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import { parseLenientJson } from '../../common/parsing/lenient-json.ts';
import { isNewerVersion } from '../../common/versions.ts';

const FORMAT = 'com.regionallyfamous.odd.workspace';
const SCHEMA = 1;
const MAX_BYTES = 512 * 1024;

/** PHP writes an empty object as `[]`. */
const group = <Shape extends z.core.$ZodLooseShape>(shape: Shape) =>
  z.pipe(
    z.transform((value) => (Array.isArray(value) && value.length === 0 ? {} : (value ?? {}))),
    z.object(shape),
  );
const names = z.optional(z.array(z.string()));
/** A slug, or `""` for none. */
const choice = z.optional(z.string());

const workspaceSchema = z.object({
  name: z._default(z.string(), ''),
  prefs: group({
    wallpaper: choice,
    iconSet: choice,
    cursorSet: choice,
    shuffle: z.optional(z.unknown()),
    appsPinned: names,
  }),
  desktop: group({ widgets: group({ enabled: names }), apps: group({ pinned: names }) }),
  content: z._default(z.array(z.object({ type: z.string(), slug: z.string() })), () => []),
});

/** The parts of ODD's `.odd` file that apply to this desktop. */
export type Workspace = z.output<typeof workspaceSchema>;

export async function readWorkspace(file: File): Promise<Workspace> {
  if (file.size > MAX_BYTES)
    throw createInvalidWorkspaceError(`It is over ${MAX_BYTES / 1024} KiB, so it is not a workspace.`);
  const json = Object(await readJson(file)) as { format?: unknown; schema?: unknown };
  if (json.format !== FORMAT)
    throw createInvalidWorkspaceError(`It is not a workspace: its "format" is not "${FORMAT}".`);
  if (isNewerVersion(json.schema, SCHEMA)) {
    throw new DeskshopError(
      'newer_format',
      `It is in workspace format ${json.schema}, and this Deskshop reads format ${SCHEMA}. Update Deskshop.`,
    );
  }
  const result = workspaceSchema.safeParse({ prefs: {}, desktop: {}, ...json });
  if (result.success) return result.data;
  throw createInvalidWorkspaceError(
    `Its "${result.error.issues[0]?.path.join('.')}" is missing or invalid. Export it again.`,
  );
}

export function writeWorkspace(content: Workspace): Blob {
  const head = { format: FORMAT, schema: SCHEMA, exportedAt: new Date().toISOString() };
  const text = JSON.stringify(
    { ...head, source: { deskshopVersion: DESKSHOP_VERSION }, ...content },
    null,
    2,
  );
  // With a JSON media type, some browsers add ".json" to the name.
  return new Blob([text], { type: 'application/octet-stream' });
}

async function readJson(file: File): Promise<unknown> {
  try {
    return parseLenientJson(new Uint8Array(await file.arrayBuffer()), file.name);
  } catch (error) {
    throw createInvalidWorkspaceError(errorMessage(error));
  }
}

function createInvalidWorkspaceError(message: string): DeskshopError {
  return new DeskshopError('invalid_workspace', message);
}
