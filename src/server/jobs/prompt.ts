// What a job asks its agent.
import { DeskshopError } from '../../common/errors.ts';
import { markAsData } from '../assistant/data.ts';
import { getFolder } from '../extensions/config-files.ts';
import { readText } from '../files/files.ts';
import { listCandidates } from './prompt-files.ts';
import { findJob } from './read.ts';
import type { ActiveRun } from './start.ts';
import { readState } from './state.ts';
import { say } from './steps.ts';

async function readNamedFile({ context, user, job }: ActiveRun, path: string): Promise<string | undefined> {
  for (const candidate of listCandidates(job, path)) {
    const text = await readText(context.db, user.id, candidate);
    if (text !== undefined) return text;
  }
  return undefined;
}

/** Returns nothing if the job has no prompt. */
export async function readPrompt(run: ActiveRun): Promise<string | undefined> {
  const { context, user, job } = run;
  const { prompt, prompt_file } = job.definition;
  if (prompt?.trim()) return prompt;
  if (!prompt_file)
    return (await readText(context.db, user.id, `${getFolder(job)}/prompt.md`))?.trim() || undefined;
  const text = (await readNamedFile(run, prompt_file))?.trim();
  if (text) return text;
  throw new DeskshopError(
    'setup_required',
    `The job's prompt_file, ${prompt_file}, is missing or empty. Write it.`,
  );
}

/** Adds the job's `context` and its data to a prompt, each marked as data. What is missing is left out and said. */
export async function addData(run: ActiveRun, prompt: string, data: unknown): Promise<string> {
  const { context, user, job, reply } = run;
  const parts = [prompt];
  for (const { read } of job.definition.context ?? []) {
    if (!read) continue;
    const other = await findJob(context, user.id, read);
    const json = other && (await readState(context.db, other.id))?.result_json;
    const value: unknown = json ? JSON.parse(json) : await readNamedFile(run, read);
    const label = json ? `The last result of the job "${read}"` : `The file ${read}`;
    if (value !== undefined) parts.push(`${label}:\n${markAsData(value)}`);
    else
      say(
        reply,
        `Warning: the context "${read}" is left out, because ${other ? 'that job has no result yet' : 'there is no such file or job'}.`,
      );
  }
  if (data !== undefined) parts.push(`The data for this run:\n${markAsData(data)}`);
  return parts.join('\n\n');
}
