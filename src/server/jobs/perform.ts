// A run's work: get data, shape it, ask an agent about it, and deliver the result. Each part is optional.

import { DeskshopError } from '../../common/errors.ts';
import { shorten } from '../../common/shorten.ts';
import { listChained, readTrigger } from '../../protocol/job-trigger.ts';
import { requireAgent } from '../assistant/agents.ts';
import { runAgent } from '../assistant/run-agent.ts';
import type { Reply } from '../threads/reply.ts';
import { deliver } from './outputs.ts';
import { addData, readPrompt } from './prompt.ts';
import { findJob } from './read.ts';
import { shapeData, toText } from './shape.ts';
import { findSource } from './sources.ts';
import type { ActiveRun } from './start.ts';
import { say, sayWould, takeStep } from './steps.ts';
import { listWarnings } from './validate.ts';

const MAX_SHOWN_LENGTH = 2000;

export async function performRun(run: ActiveRun): Promise<unknown> {
  const { job, reply, isDry } = run;
  const { definition } = job;
  for (const warning of listWarnings(definition)) say(reply, `Warning: ${warning}`);
  const prompt = await readPrompt(run);
  const source = await findSource(run);
  const awaitsData =
    !source && run.data === undefined && ['webhook', 'event', 'chain'].includes(readTrigger(job).type);
  const needsData = Boolean(
    definition.pick || definition.template?.includes('{{') || !(prompt || definition.template),
  );

  let data: unknown;
  if (source || run.data !== undefined || !needsData) {
    const got = source ? await takeStep(run, source) : { value: run.data };
    data = got && shapeData(got.value, definition);
  } else if (!awaitsData || !isDry) throw nothingToDoError(run, awaitsData);
  if (data !== undefined && (isDry || !prompt)) showData(reply, data);

  const result = prompt ? await askAgent(run, await addData(run, prompt, data)) : data;
  await deliver(run, result ?? null);
  await reportChains(run);
  return result ?? null;
}

function nothingToDoError({ job }: ActiveRun, awaitsData: boolean): DeskshopError {
  const message = awaitsData
    ? 'This job works on the data that its trigger brings, and this run has none. Start it through its trigger.'
    : `This job has nothing to do. Give it a prompt, a file jobs/${job.name}/prompt.md, or one of fetch, connector and integration.`;
  return new DeskshopError('setup_required', message);
}

/** The fence keeps another site's text from being read as Markdown, or as something that an agent has said. */
function showData(reply: Reply, data: unknown): void {
  const text = shorten(toText(data), MAX_SHOWN_LENGTH);
  const fence = '`'.repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  say(reply, `${fence}data\n${text}\n${fence}`);
}

async function askAgent({ context, user, job, reply, isDry }: ActiveRun, prompt: string): Promise<string> {
  const { name } = await requireAgent(context, user.id, job.definition.agent_id ?? job.definition.agent);
  if (isDry) {
    sayWould(reply, `Ask the agent "${name}", with a prompt of ${prompt.length} characters`);
    return '';
  }
  // The result is the agent's answer: what it says after its last step.
  let answer = '';
  const send: Reply['send'] = (event) => {
    if (event.type === 'tool-start') answer = '';
    if (event.type === 'text-delta') answer += event.delta;
    reply.send(event);
  };
  await runAgent(context, { user, reply: { ...reply, send }, agent: name, prompt, isUnattended: true });
  reply.signal.throwIfAborted();
  return answer.trim();
}

async function reportChains({ context, user, job, reply, isDry }: ActiveRun): Promise<void> {
  for (const name of listChained(job.definition)) {
    const next = await findJob(context, user.id, name);
    if (!next?.enabled)
      say(
        reply,
        `\n\nWarning: the job "${name}" ${next ? 'is disabled' : 'does not exist'}, so it is not started.`,
      );
    else if (isDry) sayWould(reply, `Start the job "${name}"`);
  }
}
