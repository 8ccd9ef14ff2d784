import type { Guest } from '../../sandbox/guest/guest.ts';
import { codedError } from '../../sandbox/guest/rpc.ts';
import type { Extra } from './extra.ts';
import { createChaton } from './guest-api.ts';
import { type Envelope, toErrorEnvelope } from './guest-envelope.ts';

type Call = (...args: unknown[]) => Promise<Envelope>;
type PageMethod =
  'extensionStorageKvGet' | 'extensionStorageKvSet' | 'extensionHostCall' | 'extensionEventPublish';

const CONTEXT_CALL_TIMEOUT_MS = 30_000;

/** Rejects with the code `timeout` if `work` takes too long. */
export function withTimeout<T>(work: Promise<T>, timeoutMs: number, subject: string): Promise<T> {
  return new Promise((resolve, reject) => {
    const message = `${subject} did not finish within ${timeoutMs / 1000} s.`;
    const timer = setTimeout(() => reject(codedError('timeout', message)), timeoutMs);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** A handler's third argument. Like the pages' calls, these ignore the extension id that they start with. */
export function createHandlerContext(guest: Guest): object {
  const chaton = createChaton(guest, () => {}) as Record<PageMethod, Call>;

  const publishAutomationEvent: Call = async (id, name, payload) => {
    if (typeof name === 'string' && /^[\w-]{1,100}$/.test(name))
      return chaton.extensionEventPublish(id, `extension.${name}`, payload);
    const message = "An event's name must be 1 to 100 letters, digits, underscores or hyphens.";
    return toErrorEnvelope(codedError('invalid_arguments', message));
  };
  const calls = Object.entries({
    storageKvGet: chaton.extensionStorageKvGet,
    storageKvSet: chaton.extensionStorageKvSet,
    hostCall: chaton.extensionHostCall,
    publishAutomationEvent,
  }).map(([name, call]): [string, Call] => [
    name,
    (...args) => withTimeout(call(...args), CONTEXT_CALL_TIMEOUT_MS, `ctx.${name}`),
  ]);
  return {
    ...Object.fromEntries(calls),
    extensionId: (guest.manifest.extra as Extra).extensionId,
    getDb(): never {
      throw new Error('ctx.getDb is not available. Use ctx.storageKvGet and ctx.storageKvSet.');
    },
  };
}
