import { sha256Hex } from '../catalog/digest.ts';
import { DeskshopError } from '../common/errors.ts';
import { sleep } from '../common/time.ts';
import type { User } from '../protocol/accounts.ts';
import type { ClaimReply } from '../protocol/sync.ts';
import type { Http } from './http.ts';

/** A hidden page asks later, so that the device which the user is looking at gets the reminder. */
const HIDDEN_DELAY_MS = 1000;
const TIMEOUT_MS = 3000;

/** Takes the names that no other device of the account holds, and returns them. Rejects if the server is slow. */
export async function claim(http: Http, user: User, names: string[], durationMs: number): Promise<string[]> {
  if (document.hidden) await sleep(HIDDEN_DELAY_MS);
  const hashes = await Promise.all(names.map((name) => sha256Hex(new TextEncoder().encode(name))));
  const body = { names: hashes, durationMs: Math.ceil(durationMs) };
  const request = http.request<ClaimReply>('POST', `/streams/${user.id}/claims`, body);
  const reply = await Promise.race([request, sleep(TIMEOUT_MS)]);
  if (!reply) throw new DeskshopError('timeout', 'The server did not answer in time.');
  return names.filter((_, index) => reply.granted.includes(hashes[index] as string));
}
