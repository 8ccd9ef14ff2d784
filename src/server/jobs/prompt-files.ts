// Which files jobs read as their prompts. Neither an agent nor a job's output may write those.
import { tryOrUndefined } from '../../common/errors.ts';
import type { ServerContext } from '../context.ts';
import { getFolder } from '../extensions/config-files.ts';
import { listExtensions } from '../extensions/read.ts';
import { requireHomePath } from '../files/paths.ts';
import type { Job } from './state.ts';

/** A path may be given from the job's folder, which comes first, or from the top of the account's files. */
export function listCandidates(job: Job, path: string): string[] {
  const resolved = requireHomePath(path);
  return /^[~/]/.test(path) ? [resolved] : [`${getFolder(job)}/${resolved}`, resolved];
}

/** Returns the jobs whose `prompt_file` may be one of these. One that an agent has left disabled claims no file. */
export async function findPromptReaders(
  context: ServerContext,
  userId: string,
  paths: string[],
): Promise<Job[]> {
  const jobs = (await listExtensions(context, userId, { type: 'job' })) as Job[];
  return jobs.filter((job) => {
    const { prompt_file } = job.definition;
    if (!prompt_file || (job.source === 'agent' && !job.enabled)) return false;
    return tryOrUndefined(() => listCandidates(job, prompt_file))?.some((path) => paths.includes(path));
  });
}
