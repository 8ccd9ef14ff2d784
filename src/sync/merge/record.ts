import { isRecord, type Json, tryParseJson } from '../../common/json.ts';
import { DOCUMENTS_SPACE, QUEUE_SPACE, splitKey } from '../../protocol/data-keys.ts';
import { type MergeResult, mergeValues, type Versions } from './value.ts';

type Winner = 'local' | 'remote';
type Fields = Record<string, Json | undefined>;

/** Merges any record that syncs. Only a bundle's data reports conflicts: the rest is arrangement, and has no history. */
export function mergeRecord(key: string, versions: Versions, winner: Winner): MergeResult {
  const { base, local, remote } = versions;
  const [, space, name = ''] = key.startsWith('data/') ? splitKey(key) : [];
  const isOneSided = local === base || remote === base || local === undefined || remote === undefined;
  if (space === QUEUE_SPACE && local !== base && remote !== base)
    return { text: pickMostAdvancedJob(local, remote), hasConflict: false };
  if (isOneSided) return mergeValues(name, versions, winner);
  if (space === DOCUMENTS_SPACE) return mergeDocument(versions, winner);
  if (space !== undefined) return mergeValues(name, versions, winner);
  if (/^pref\/(todo|goal):/.test(key)) return { ...mergeValues(name, versions, winner), hasConflict: false };
  const text = key.startsWith('pref/')
    ? versions[winner]
    : JSON.stringify(mergeFields(parse(versions), winner));
  return { text, hasConflict: false };
}

function parse({ base, local, remote }: Versions): Record<keyof Versions, Fields> {
  const toFields = (text?: string): Fields => Object(tryParseJson(text));
  return { base: toFields(base), local: toFields(local), remote: toFields(remote) };
}

/** Takes each field whole from the side that changed it. */
export function mergeFields(sides: Record<keyof Versions, Fields>, winner: Winner): Fields {
  const loser = winner === 'local' ? sides.remote : sides.local;
  const names = Object.keys({ ...sides.remote, ...sides.local });
  return Object.fromEntries(
    names.map((name) => {
      const isUnchanged = JSON.stringify(sides[winner][name]) === JSON.stringify(sides.base[name]);
      return [name, (isUnchanged ? loser : sides[winner])[name]];
    }),
  );
}

/** A job that one device has finished must not be delivered again. */
function pickMostAdvancedJob(local: string | undefined, remote: string | undefined): string | undefined {
  if (local === undefined || remote === undefined) return undefined;
  const getProgress = (text: string): number => {
    const { state, attempts } = Object(tryParseJson(text));
    if (state === 'done') return Infinity;
    return typeof attempts === 'number' ? attempts : 0;
  };
  return getProgress(local) > getProgress(remote) ? local : remote;
}

/** The fields around a document, and its word count, change with every write. */
function mergeDocument(versions: Versions, winner: Winner): MergeResult {
  const sides = parse(versions);
  const toText = ({ document }: Fields): string | undefined =>
    isRecord(document) ? JSON.stringify({ ...document, wordCount: undefined }) : undefined;
  const documents = { base: toText(sides.base), local: toText(sides.local), remote: toText(sides.remote) };
  const { text, hasConflict } = mergeValues('', documents, winner);
  const document = { ...Object(tryParseJson(text)), wordCount: Object(sides[winner].document).wordCount };
  return { text: JSON.stringify({ ...sides[winner], document }), hasConflict };
}
