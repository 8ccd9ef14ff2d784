import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';

const NEWLINE = 10;
/** After this many lines, or this much work, the rest of the server gets a turn. A program that floods has to wait. */
const TURN = { lines: 50, ms: 5 };

/** A line that passes `maxBytes` is reported at once, cut there, and the rest of it is dropped. */
export async function readLines(
  stream: Readable,
  maxBytes: number,
  onLine: (line: string, isCut: boolean) => void,
): Promise<void> {
  let parts: Buffer[] = [];
  let length = 0;
  let spent = { lines: 0, ms: 0 };

  function flush(): void {
    const start = performance.now();
    const line = Buffer.concat(parts, Math.min(length, maxBytes)).toString().trimEnd();
    if (line) onLine(line, length > maxBytes);
    parts = [];
    spent.lines++;
    spent.ms += performance.now() - start;
  }

  for await (const chunk of stream as AsyncIterable<Buffer>) {
    for (let start = 0; start < chunk.length && !stream.errored; ) {
      const newline = chunk.indexOf(NEWLINE, start);
      const end = newline < 0 ? chunk.length : newline;
      if (length <= maxBytes) {
        parts.push(chunk.subarray(start, end));
        length += end - start;
        if (newline >= 0 || length > maxBytes) flush();
      }
      if (newline >= 0) length = 0;
      start = end + 1;
      if (spent.lines < TURN.lines && spent.ms < TURN.ms) continue;
      spent = { lines: 0, ms: 0 };
      await sleep(TURN.ms);
    }
  }
  if (parts.length > 0) flush();
}
