import { concatBytes } from '../common/bytes.ts';
import { DeskshopError, type ErrorCode } from '../common/errors.ts';

/** How long a server may send nothing before it counts as unreachable. */
const PATIENCE_MS = 30_000;

export interface FetchOptions {
  signal?: AbortSignal;
  onProgress?(received: number): void;
}

/** A request that failed. `status` is absent if no answer came. */
interface Failure {
  status?: number;
  why: string;
}

/**
 * Fetches a file, never from a stale cache. It stops reading once it has more than `limit` bytes, so a longer
 * result means that the file is too big. An abort is thrown; any other failure is returned.
 */
export async function fetchBytes(
  url: string,
  limit: number,
  { signal, onProgress }: FetchOptions = {},
): Promise<Uint8Array<ArrayBuffer> | Failure> {
  const request = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const keepWaiting = (): void => {
    clearTimeout(timer);
    timer = setTimeout(() => request.abort(), PATIENCE_MS);
  };
  try {
    keepWaiting();
    const response = await fetch(url, {
      cache: 'no-cache',
      referrerPolicy: 'no-referrer',
      signal: AbortSignal.any(signal ? [signal, request.signal] : [request.signal]),
    });
    if (!response.ok) return { status: response.status, why: `the server answered ${response.status}` };
    const reader = response.body?.getReader();
    const chunks: Uint8Array[] = [];
    let received = 0;
    while (reader && received <= limit) {
      const { value } = await reader.read();
      if (!value) break;
      keepWaiting();
      chunks.push(value);
      received += value.length;
      onProgress?.(received);
    }
    return concatBytes(chunks);
  } catch {
    signal?.throwIfAborted();
    return {
      why: request.signal.aborted
        ? 'the server stopped answering'
        : 'you are offline, or the server is down or does not allow other sites to read it (CORS)',
    };
  } finally {
    clearTimeout(timer);
    request.abort();
  }
}

export function fetchError(code: ErrorCode, what: string, { why }: Failure): DeskshopError {
  return new DeskshopError(code, `${what} could not be fetched: ${why}.`);
}
