import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import type { Reply } from '../threads/reply.ts';
import type { ActiveRun } from './start.ts';

export interface Step<T> {
  name: string;
  /** A sentence without its full stop, which follows "Would" in a dry run. */
  title: string;
  /** A dry run takes only the steps that change nothing. */
  isReadOnly?: boolean;
  run(): Promise<T>;
}

export function say({ send }: Reply, text: string): void {
  send({ type: 'text-delta', delta: `${text}\n\n` });
}

export function sayWould(reply: Reply, title: string): void {
  say(reply, `Would ${title.charAt(0).toLowerCase()}${title.slice(1)}.`);
}

/** Shows a step in the run's thread, and takes it. It returns nothing if a dry run has left it out. */
export async function takeStep<T>(
  { reply, isDry }: ActiveRun,
  { name, title, isReadOnly, run }: Step<T>,
): Promise<{ value: T } | undefined> {
  reply.signal.throwIfAborted();
  if (isDry && !isReadOnly) return void sayWould(reply, title);
  const tool = { id: `stp_${randomId()}`, name, title };
  reply.send({ type: 'tool-start', tool: { ...tool, status: 'running' } });
  try {
    const value = await run();
    reply.send({ type: 'tool-end', tool: { ...tool, status: 'done' } });
    return { value };
  } catch (error) {
    const output = error instanceof DeskshopError ? error.message : undefined;
    reply.send({ type: 'tool-end', tool: { ...tool, status: 'failed', output } });
    throw error;
  }
}
