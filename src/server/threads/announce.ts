import type { AccountEvent } from '../../protocol/threads.ts';
import type { ServerContext } from '../context.ts';

export const ALL_ACCOUNTS_TOPIC = 'all-account-events';
export const getAccountTopic = (userId: string): string => `account-events/${userId}`;

/** Sends a small event to every `/stream` socket of an account. Call it after the commit. */
export function announce({ broker }: ServerContext, userId: string, event: AccountEvent): void {
  broker.publish(getAccountTopic(userId), event);
}

export function announceToAll({ broker }: ServerContext, event: AccountEvent): void {
  broker.publish(ALL_ACCOUNTS_TOPIC, event);
}
