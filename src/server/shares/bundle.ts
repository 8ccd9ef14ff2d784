// The bundle that a shared card runs.
import type { Manifest } from '../../bundle/bundle.ts';
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import { tryParseJson } from '../../common/json.ts';
import { findSharingProblem, hasSecretSettings } from '../../formats/sharing.ts';
import { spacePrefix } from '../../protocol/data-keys.ts';
import type { Share } from '../../protocol/shares.ts';
import type { Database } from '../database/database.ts';
import { describeKey, hashText } from '../sync/keys.ts';
import { readRecords } from '../sync/records.ts';
import { fromColumn, toLine } from '../sync/rows.ts';
import { runInWorker } from '../worker/client.ts';
import type { Membership } from './members.ts';
import type { ShareRow } from './tables.ts';

export type SharedWidget = Pick<ShareRow, 'slug' | 'widget_id' | 'label' | 'has_secrets'>;

const MAX_LABEL_LENGTH = 100;

const selectInstalls = (db: Database, userId: string, widgetId: string) =>
  db
    .selectFrom('records')
    .innerJoin('files', (join) =>
      join.onRef('files.stream_id', '=', 'records.stream_id').onRef('files.hash', '=', 'records.file_hash'),
    )
    .where('records.stream_id', '=', userId)
    .where('collection', '=', 'install')
    .where('bundle_id', '=', widgetId);

const selectInstall = (db: Database, userId: string, { slug, widget_id }: SharedWidget) =>
  selectInstalls(db, userId, widget_id).where('key_hash', '=', hashText(`install/${slug}`));

/** Returns what a user has installed of a widget. */
export async function findInstall(
  db: Database,
  userId: string,
  widget: SharedWidget,
): Promise<Share['bundle']> {
  const row = await selectInstall(db, userId, widget).select(['hash', 'text_json']).executeTakeFirst();
  if (!row) return null;
  const { version } = Object(tryParseJson(fromColumn(row.text_json) ?? undefined));
  return { hash: row.hash, version: typeof version === 'string' ? version.slice(0, MAX_LABEL_LENGTH) : '' };
}

export async function readZip(db: Database, ownerId: string, widget: SharedWidget): Promise<Uint8Array> {
  const row = await selectInstall(db, ownerId, widget).select('content').executeTakeFirst();
  if (row) return row.content;
  throw new DeskshopError(
    'not_found',
    `Its owner no longer has ${widget.label}. Ask them to install it again.`,
  );
}

/** A script can give a card any id, such as the name of a space that all cards use. */
function isCardId(id: string): boolean {
  return toLine(id) === id && describeKey(spacePrefix('', id)).group?.cardId === id;
}

/** Returns the id of the widget that one of a user's cards shows. */
export async function requireCard(db: Database, userId: string, cardId: string): Promise<string> {
  const [card] = (await readRecords(db, userId, [`card/${cardId}`])).values();
  const { widgetId } = Object(tryParseJson(fromColumn(card?.text_json ?? null) ?? undefined));
  if (typeof widgetId === 'string' && toLine(widgetId) === widgetId && isCardId(cardId)) return widgetId;
  throw new DeskshopError(
    'not_found',
    'The server does not have that card. Let this browser sync, and try again.',
  );
}

/**
 * Reads the bundle that a user has for a share, which need not be the one that was first shared. It notes any secret
 * settings in the share, and returns why the user cannot take part with this bundle, if there is a reason.
 */
export async function checkInstall(db: Database, member: Membership): Promise<string | undefined> {
  const row = await selectInstall(db, member.user_id, member).select('content').executeTakeFirst();
  let manifest: Manifest | undefined;
  try {
    manifest = row && (await runInWorker(member.label, 'findManifest', [row.content]));
  } catch (error) {
    // A device has no time limit, so it would run this bundle, whose secret settings nobody has seen.
    if (Object(error).code === 'too_large') return errorMessage(error);
    throw error;
  }
  // No device runs a bundle that is not valid.
  if (!manifest) return undefined;
  const problem = findSharingProblem(manifest);
  if (!problem && hasSecretSettings(manifest))
    await db.updateTable('shares').set({ has_secrets: 1 }).where('id', '=', member.share_id).execute();
  return problem;
}

/** Validates the bundle of a card, running none of it. Throws if the card cannot work in another account. */
export async function describeWidget(db: Database, userId: string, cardId: string): Promise<SharedWidget> {
  const widgetId = await requireCard(db, userId, cardId);
  const row = await selectInstalls(db, userId, widgetId).select(['key_json', 'content']).executeTakeFirst();
  const manifest = row && (await runInWorker("The widget's bundle", 'readManifest', [row.content]));
  if (
    manifest?.type !== 'widget' ||
    manifest.id !== widgetId ||
    row?.key_json !== `"install/${manifest.slug}"`
  )
    throw new DeskshopError(
      'invalid_arguments',
      'Only the card of an installed widget can be shared, and the server does not have this one’s files.',
    );
  const problem = findSharingProblem(manifest);
  if (problem) throw new DeskshopError('invalid_arguments', problem);
  const label = toLine(manifest.label.slice(0, MAX_LABEL_LENGTH));
  return {
    slug: manifest.slug,
    widget_id: widgetId,
    label,
    has_secrets: Number(hasSecretSettings(manifest)),
  };
}
