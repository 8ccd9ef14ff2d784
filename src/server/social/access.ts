// What every social route passes first: the administrators' switch, and for a write the rate limits.
import type { Caller } from '../accounts/tokens.ts';
import type { ServerContext } from '../context.ts';
import { type Database, readTransaction } from '../database/database.ts';
import { createRateLimiter, type RateLimiter } from '../http/rate-limit.ts';
import { editSocial, type SocialTransaction } from './log.ts';
import { requireEnabled } from './state.ts';

type Rate = 'text' | 'action' | 'typing' | 'status' | 'connect' | 'reset' | 'room';

export interface SocialAccess {
  read<T>(work: (db: Database) => Promise<T>): Promise<T>;
  write<T>(caller: Caller, rate: Rate, work: (transaction: SocialTransaction) => Promise<T>): Promise<T>;
  limit(caller: Caller, rate: Rate): Promise<void>;
}

export function createSocialAccess(context: ServerContext): SocialAccess {
  const { limits } = context.config;
  const limiters: Record<Rate, RateLimiter[]> = {
    text: [
      createRateLimiter(limits.socialTexts, 60, 'You are writing too fast.'),
      createRateLimiter(
        limits.socialDailyTexts,
        86_400,
        'You have written all that one person may in a day.',
      ),
    ],
    action: [createRateLimiter(limits.socialActions, 60, 'You are making changes too fast.')],
    typing: [createRateLimiter(limits.socialTyping, 60, 'Typing is reported too often.')],
    status: [createRateLimiter(limits.socialStatusChanges, 60, 'Rooms and read marks change too often.')],
    connect: [createRateLimiter(limits.socialConnects, 60, 'This account connects too often.')],
    reset: [createRateLimiter(limits.socialResets, 60, 'You are making changes too fast.')],
    room: [
      createRateLimiter(
        limits.socialNewRooms,
        86_400,
        'You have started all the rooms that one person may in a day.',
      ),
    ],
  };

  async function limit({ user }: Caller, rate: Rate): Promise<void> {
    for (const limiter of limiters[rate]) await limiter.consume(user.id);
  }

  return {
    limit,
    read: (work) =>
      readTransaction(context.db, async (trx) => {
        await requireEnabled(trx);
        return work(trx);
      }),
    async write(caller, rate, work) {
      await limit(caller, rate);
      return editSocial(context, async (transaction) => {
        await requireEnabled(transaction.trx);
        return work(transaction);
      });
    },
  };
}
