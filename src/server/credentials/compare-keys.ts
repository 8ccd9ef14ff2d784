import { createHmac } from 'node:crypto';
import type { ServerContext } from '../context.ts';
import { log } from '../log/log.ts';
import { loadKey } from './encryption.ts';

const TOPIC = 'key-fingerprints';

interface Announcement {
  fingerprint: string;
  isAnswer: boolean;
}

/** Warns on both nodes if one starts with another key than a running one has. It may be a deliberate change. */
export async function compareKeysWithNodes({ broker, config }: ServerContext): Promise<void> {
  const key = await loadKey(config);
  const fingerprint = createHmac('sha256', key).update(TOPIC).digest('hex');
  broker.subscribe<Announcement>(TOPIC, (other) => {
    if (other.fingerprint === fingerprint) return;
    log.error(
      "Another node has a different secret key, so neither can read the other's credentials. Give all nodes the same DESKSHOP_SECRET_KEY.",
    );
    if (!other.isAnswer) broker.publish(TOPIC, { fingerprint, isAnswer: true } satisfies Announcement);
  });
  broker.publish(TOPIC, { fingerprint, isAnswer: false } satisfies Announcement);
}
