import { diffIndices } from 'node-diff3';

/** What the parts of one merge share. */
export interface MergeContext {
  /** The side that wins where both changed the same thing. */
  winner: 'local' | 'remote';
  /** Set once something of the other side has been left out. */
  hasConflict: boolean;
  /** How many more pairs of equal tokens may be compared. A diff's time grows with their number. */
  remainingWork: number;
}

/** Returns the winning side, and records the conflict. */
export function pickWinner<T>(context: MergeContext, local: T, remote: T): T {
  context.hasConflict = true;
  return context.winner === 'local' ? local : remote;
}

/** Replaces the base's tokens from `start` up to `end`. */
interface Hunk {
  start: number;
  end: number;
  tokens: string[];
}

export function isSameSequence(a: string[], b: string[]): boolean {
  return a.length === b.length && a.every((token, index) => token === b[index]);
}

/** Lists the changes from `base` to `changed`. Past the work limit, all between the common ends is one change. */
function diff(context: MergeContext, base: string[], changed: string[]): Hunk[] {
  const shortest = Math.min(base.length, changed.length);
  let head = 0;
  while (head < shortest && base[head] === changed[head]) head++;
  let tail = 0;
  while (tail < shortest - head && base.at(-1 - tail) === changed.at(-1 - tail)) tail++;
  const before = base.slice(head, base.length - tail);
  const after = changed.slice(head, changed.length - tail);

  const counts = new Map<string, number>();
  for (const token of before) counts.set(token, (counts.get(token) ?? 0) + 1);
  const work = after.reduce((sum, token) => sum + (counts.get(token) ?? 0), 0);
  if (work > context.remainingWork) return [{ start: head, end: head + before.length, tokens: after }];
  context.remainingWork -= work;
  return diffIndices(before, after).map(({ buffer1: [offset, length], buffer2Content }) => ({
    start: head + offset,
    end: head + offset + length,
    tokens: buffer2Content,
  }));
}

function applyHunks(base: string[], start: number, end: number, hunks: Hunk[]): string[] {
  const kept = hunks.flatMap((hunk, index) => [
    base.slice(hunks[index - 1]?.end ?? start, hunk.start),
    hunk.tokens,
  ]);
  return [...kept, base.slice(hunks.at(-1)?.end ?? start, end)].flat();
}

/** Returns the tokens that both sequences have, in order. */
export function findCommonTokens(context: MergeContext, a: string[], b: string[]): string[] {
  const deletions = diff(context, a, b).map((hunk) => ({ ...hunk, tokens: [] }));
  return applyHunks(a, 0, a.length, deletions);
}

/**
 * Merges three ways. Unlike in diff3, changes that only touch each other are both applied. `resolve` gets each
 * range that both sides changed differently, and each place where both inserted.
 */
export function mergeSequences(
  context: MergeContext,
  base: string[],
  local: string[],
  remote: string[],
  resolve: (base: string[], local: string[], remote: string[]) => string[],
): string[] {
  const localHunks = new Set(diff(context, base, local));
  const hunks = [...localHunks, ...diff(context, base, remote)].sort(
    (a, b) => a.start - b.start || a.end - b.end,
  );
  const groups: { start: number; end: number; local: Hunk[]; remote: Hunk[] }[] = [];
  for (const hunk of hunks) {
    let group = groups.at(-1);
    const isSamePlace = group?.start === hunk.start && group.end === hunk.end;
    if (!group || !(hunk.start < group.end || isSamePlace)) {
      group = { start: hunk.start, end: hunk.end, local: [], remote: [] };
      groups.push(group);
    }
    group.end = Math.max(group.end, hunk.end);
    group[localHunks.has(hunk) ? 'local' : 'remote'].push(hunk);
  }
  const merged = groups.map(({ start, end, ...sides }): Hunk => {
    const ours = applyHunks(base, start, end, sides.local);
    const theirs = applyHunks(base, start, end, sides.remote);
    if (sides.remote.length === 0 || isSameSequence(ours, theirs)) return { start, end, tokens: ours };
    if (sides.local.length === 0) return { start, end, tokens: theirs };
    return { start, end, tokens: resolve(base.slice(start, end), ours, theirs) };
  });
  return applyHunks(base, 0, base.length, merged);
}
