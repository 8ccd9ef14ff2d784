import { tryParseJson } from '../common/json.ts';
import { randomId } from '../common/random-id.ts';
import {
  CARD_SPACE_PREFIX,
  getCardId,
  SHARE_KEY_PREFIX,
  spacePrefix,
  splitKey,
  WIRES_SPACE,
} from '../protocol/data-keys.ts';
import { type CardRecord, toPublicId } from '../store/card-record.ts';
import type { PageRecord } from '../store/pages.ts';
import { isDataKey } from './local-records.ts';

/** One side's records: their texts by key. */
export type Texts = ReadonlyMap<string, string>;

interface JoinInput {
  local: Texts;
  remote: Texts;
  /** The local cards that hold only what their widget saved by itself. */
  cardsWithDefaults: ReadonlySet<string>;
  /** The widgets whose local data belongs to different code than the account's. */
  foreignWidgetIds: ReadonlySet<string>;
}

function readAll<T>(texts: Texts, prefix: string): Map<string, T> {
  const entries = [...texts].filter(([key]) => key.startsWith(prefix));
  return new Map(entries.map(([key, text]) => [key.slice(prefix.length), JSON.parse(text)]));
}

/** Groups the data keys by their card. */
function groupByCard(texts: Texts): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const path of texts.keys()) {
    if (!isDataKey(path)) continue;
    const group = groups.get(getCardId(path)) ?? [];
    group.push(path);
    groups.set(getCardId(path), group);
  }
  return groups;
}

function moveToCard(path: string, cardId: string): string {
  const [slug, space, key] = splitKey(path);
  return spacePrefix(slug, (space.match(CARD_SPACE_PREFIX)?.[0] ?? '') + cardId) + key;
}

function isBlank(text: string | undefined): boolean {
  return /^"?(null|\[\]|\{\})?"?$/.test(text ?? '');
}

/**
 * Returns the changes to this browser's records that let them join an account's: two different notes become two
 * cards, an untouched card gives way to the account's, an empty card of the account's takes this browser's data, and pages of one name become one page.
 */
export function planJoin(input: JoinInput): Map<string, string | undefined> {
  const { local, remote, cardsWithDefaults, foreignWidgetIds } = input;
  const changes = new Map<string, string | undefined>();
  const ownCards = readAll<CardRecord>(local, 'card/');
  const accountCards = readAll<CardRecord>(remote, 'card/');
  const ownData = groupByCard(local);
  const getPaths = (cardId: string): string[] => ownData.get(cardId) ?? [];
  const hasOnlyDataOf = (cardId: string, otherId: string): boolean =>
    getPaths(cardId).every(
      (path) => isBlank(local.get(path)) || local.get(path) === remote.get(moveToCard(path, otherId)),
    );
  const listAccountCards = ({ widgetId }: CardRecord): string[] =>
    [...accountCards].flatMap(([id, other]) => (other.widgetId === widgetId && !other.status ? id : []));

  const wires = [...local.keys()].flatMap((path) => {
    const ends = isDataKey(path) && splitKey(path)[1] === WIRES_SPACE && tryParseJson(splitKey(path)[2]);
    return Array.isArray(ends) ? [{ path, ends: ends.map(String) }] : [];
  });
  const untouched = new Set(
    [...ownCards].flatMap(([id, card]) =>
      !accountCards.has(id) &&
      listAccountCards(card).some((other) => cardsWithDefaults.has(id) || hasOnlyDataOf(id, other))
        ? id
        : [],
    ),
  );
  for (const {
    ends: [from = '', , to = ''],
  } of wires) {
    if (untouched.has(from) && untouched.has(to)) continue;
    untouched.delete(from);
    untouched.delete(to);
  }

  const pageIds = matchPages(local, remote, changes);
  const usedPageIds = new Set(
    [...accountCards.values()].flatMap(({ pageId, status }) => (status ? [] : pageId)),
  );
  const isShared = (cardId: string): boolean => remote.has(SHARE_KEY_PREFIX + cardId);
  const lastOrder = [...accountCards.values()].reduce((last, { order }) => Math.max(last, order), 0);
  const accountData = groupByCard(remote);
  const emptyCardIds = new Set(
    [...accountCards.keys()].filter((id) => !accountData.has(id) && !ownCards.has(id) && !isShared(id)),
  );
  const newIds = new Map<string, string>();
  for (const [id, card] of ownCards) {
    if (untouched.has(id)) {
      // Defaults are only a guess at "untouched", so such a card stays within reach of "Add another".
      const isEmpty = listAccountCards(card).some((other) => hasOnlyDataOf(id, other));
      const removed: CardRecord = { ...card, order: lastOrder + 1 + card.order, status: 'removed' };
      changes.set(`card/${id}`, isEmpty ? undefined : JSON.stringify(removed));
      if (isEmpty) for (const path of getPaths(id)) changes.set(path, undefined);
      continue;
    }
    const isForeign = foreignWidgetIds.has(card.widgetId) && getPaths(id).length > 0;
    const emptyCardId = listAccountCards(card).find((other) => emptyCardIds.has(other));
    if (emptyCardId && !isForeign && !card.status && getPaths(id).length > 0 && !accountCards.has(id)) {
      emptyCardIds.delete(emptyCardId);
      newIds.set(id, emptyCardId);
      changes.set(`card/${id}`, undefined);
      continue;
    }
    if (accountCards.has(id)) {
      // The first release counted its cards, so two browsers have the same id for different cards.
      const isCountedId = id === toPublicId(card.widgetId, card.number);
      const isHiddenThere = !card.status && accountCards.get(id)?.status;
      // An older copy of a shared card, as from a backup, must not be merged into everyone's.
      const isOutdatedShare = isShared(id) && !hasOnlyDataOf(id, id);
      if (!isForeign && !isOutdatedShare && !(isCountedId && (isHiddenThere || !hasOnlyDataOf(id, id))))
        continue;
      newIds.set(id, randomId());
      changes.set(`card/${id}`, undefined);
    }
    const pageId = pageIds.get(card.pageId) ?? card.pageId;
    const joined: CardRecord = {
      ...card,
      pageId,
      order: lastOrder + 1 + card.order,
      paused: card.paused || isForeign || undefined,
    };
    // The account's cards stay where they are, and these find room around them.
    if (usedPageIds.has(pageId)) {
      joined.wide = card.wide?.size && { size: card.wide.size };
      joined.narrow = card.narrow?.size && { size: card.narrow.size };
    }
    changes.set(`card/${newIds.get(id) ?? id}`, JSON.stringify(joined));
  }

  for (const [id, newId] of newIds) {
    for (const path of getPaths(id))
      changes.set(path, undefined).set(moveToCard(path, newId), local.get(path));
  }
  for (const { path, ends } of wires) {
    const moved = JSON.stringify(ends.map((end, index) => (index % 2 === 0 && newIds.get(end)) || end));
    const isGone = untouched.has(ends[0] ?? '');
    if (!isGone && moved === splitKey(path)[2]) continue;
    changes.set(path, undefined);
    if (!isGone) changes.set(spacePrefix(splitKey(path)[0], WIRES_SPACE) + moved, local.get(path));
  }
  return changes;
}

/** Puts this browser's pages after the account's. Returns the account's page for each that has the same name. */
function matchPages(
  local: Texts,
  remote: Texts,
  changes: Map<string, string | undefined>,
): Map<string, string> {
  const accountPages = readAll<PageRecord>(remote, 'page/');
  const matches = new Map<string, string>();
  for (const [id, { name, order }] of readAll<PageRecord>(local, 'page/')) {
    if (accountPages.has(id)) continue;
    const [accountPageId] = [...accountPages].find(([, page]) => page.name === name) ?? [];
    if (accountPageId) matches.set(id, accountPageId);
    changes.set(
      `page/${id}`,
      accountPageId ? undefined : JSON.stringify({ name, order: accountPages.size + order }),
    );
  }
  return matches;
}
