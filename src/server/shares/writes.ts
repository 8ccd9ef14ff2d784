// What a write has to observe if it touches a shared card. Every path that writes records comes through here.
import { DeskshopError } from '../../common/errors.ts';
import { SHARE_KEY_PREFIX } from '../../protocol/data-keys.ts';
import { DATA_VERSION, type RecordWrite } from '../sync/records.ts';
import type { StreamTransaction } from '../sync/streams.ts';
import { checkInstall } from './bundle.ts';
import { copyWrites, type SharedWrite } from './copy.ts';
import { SHARE_LIMITS } from './limits.ts';
import { type CardHolder, leaveShare, lockShare, readOwnMemberships } from './members.ts';
import { addNotice } from './notices.ts';
import { findValueName, isPrivate, measureCard } from './values.ts';

type Write = Pick<RecordWrite, 'key' | 'text'> & Partial<Pick<RecordWrite, 'version' | 'previous'>>;

export interface SharedCards {
  /** Returns the card of a value that the writer may only read. */
  findReadOnly(write: Write): CardHolder | undefined;
  /** Counts `growth` bytes against the key's shared card, if it has one. Returns false if they do not fit. */
  reserve(key: string, growth: number): Promise<boolean>;
  /** Call it once the writes are stored in the writer's own stream. Code that cannot be shared leaves its share here. */
  copy(writes: SharedWrite[]): Promise<void>;
}

/**
 * Locks the shares that `writes` touch. Call it before anything is written. A user who deletes a card or its marker
 * leaves that share first, so the deletion of its data reaches nobody else.
 */
export async function lockSharedCards(transaction: StreamTransaction, writes: Write[]): Promise<SharedCards> {
  const { trx, stream } = transaction;
  const deletedKeys = new Set(writes.filter(({ text }) => text === null).map(({ key }) => key));
  const cards: { own: CardHolder; others: CardHolder[]; bytes?: number }[] = [];
  for (const { card_id, ...membership } of await readOwnMemberships(trx, stream.id)) {
    if (card_id === null) continue;
    const own: CardHolder = { ...membership, card_id, transaction };
    const ownWrites = writes.filter(({ key }) => findValueName(own, key));
    const hasInstall = writes.some((write) => installsCode(own, write));
    if (deletedKeys.has(SHARE_KEY_PREFIX + card_id) || deletedKeys.has(`card/${card_id}`)) {
      await leave(own, 'The others keep its data.');
    } else if (ownWrites.length > 0 || hasInstall) {
      assertReadable(ownWrites);
      const isReader = own.role === 'read';
      const share = !isReader || hasInstall ? await lockShare(transaction, own.share_id) : undefined;
      const holders = share && !isReader ? share.holders : [];
      cards.push({ own, others: holders.filter(({ user_id }) => user_id !== stream.id) });
    }
  }
  const findCard = (key: string): (typeof cards)[number] | undefined =>
    cards.find(({ own }) => findValueName(own, key));

  return {
    findReadOnly({ key, text, previous }) {
      const own = findCard(key)?.own;
      const name = own?.role === 'read' && findValueName(own, key);
      return name && !isPrivate(name, text, previous?.text_json) ? own : undefined;
    },
    async reserve(key, growth) {
      const card = findCard(key);
      if (!card) return true;
      card.bytes ??= await measureCard(trx, card.own);
      if (growth > 0 && card.bytes + growth > SHARE_LIMITS.cardBytes) return false;
      card.bytes += growth;
      return true;
    },
    async copy(stored) {
      for (const { own, others } of cards) {
        const problem = stored.some((write) => installsCode(own, write)) && (await checkInstall(trx, own));
        if (problem) await leave(own, problem);
        else for (const other of others) await copyWrites(own, other, stored);
      }
    },
  };
}

function installsCode({ slug }: CardHolder, { key, text }: Write): boolean {
  return key === `install/${slug}` && text !== null;
}

async function leave({ transaction, share_id, user_id, label }: CardHolder, detail: string): Promise<void> {
  await leaveShare(await lockShare(transaction, share_id), user_id);
  await addNotice(transaction, `You no longer share ${label}. ${detail}`);
}

/** A value that no device can read would stop that key from syncing for every member. */
function assertReadable(writes: Write[]): void {
  if (writes.some(({ version = DATA_VERSION }) => version !== DATA_VERSION))
    throw new DeskshopError('invalid_arguments', `A shared card's values must have version ${DATA_VERSION}.`);
}

export function createCardFullError(): DeskshopError {
  return new DeskshopError('quota_exceeded', 'A shared card may hold 10 MiB. Delete some of its data.');
}
