import type { Json } from '../bundle/bundle.ts';
import { DeskshopError } from '../bundle/errors.ts';

/** Rejects with `timeout` unless `work` settles in time. It is told when nobody waits for it any more. */
export async function withinTime(
  milliseconds: number,
  who: string,
  work: (late: AbortSignal) => Promise<Json>,
): Promise<Json> {
  const late = new AbortController();
  const timer = setTimeout(
    () => late.abort(new DeskshopError('timeout', `${who} did not answer within ${milliseconds / 1000} s.`)),
    milliseconds,
  );
  try {
    return await new Promise((resolve, reject) => {
      late.signal.addEventListener('abort', () => reject(late.signal.reason));
      work(late.signal).then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
  }
}
