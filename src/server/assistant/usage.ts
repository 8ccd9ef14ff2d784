// What one request to the model is charged.
import type { Turn } from '../../protocol/threads.ts';

export type Usage = NonNullable<Turn['usage']>;

/** What the provider has counted, if anything. */
export interface ReportedUsage {
  inputTokens?: number;
  outputTokens?: number;
}

/** This is about right for English. Counting bytes keeps it near for other scripts too. */
const BYTES_PER_TOKEN = 4;
const MAX_TOKENS = 100_000_000;

/** Some servers report zeros in place of a count. */
const toCount = (value = 0): number =>
  Number.isInteger(value) && value > 0 && value <= MAX_TOKENS ? value : 0;

/** The provider's count is used where it has one. That of an unfinished reply may be only of its beginning. */
export function countUsage(
  reported: ReportedUsage,
  bytes: { sent: number; received: number },
  isFinished: boolean,
): Usage {
  const [input, output] = [toCount(reported.inputTokens), toCount(reported.outputTokens)];
  if (isFinished && input && (output || !bytes.received))
    return { input_tokens: input, output_tokens: output };
  return {
    input_tokens: input || Math.ceil(bytes.sent / BYTES_PER_TOKEN),
    output_tokens: Math.max(output, Math.ceil(bytes.received / BYTES_PER_TOKEN)),
    is_estimate: true,
  };
}
