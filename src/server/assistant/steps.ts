// Runs the calls that the model asks for, shows each as a step of the reply, and asks the user where it must.
import type { ToolResultPart } from 'ai';
import { DeskshopError } from '../../common/errors.ts';
import { isRecord, type Json } from '../../common/json.ts';
import { randomId } from '../../common/random-id.ts';
import type { ToolCall } from '../../protocol/threads.ts';
import type { ServerContext } from '../context.ts';
import { parseJson } from '../http/body.ts';
import type { Reply } from '../threads/reply.ts';
import { expectAnswers, waitForAnswer } from './answers.ts';
import { findLimit } from './controls.ts';
import { excerpt, markAsData } from './data.ts';
import type { RequestedCall } from './model.ts';
import type { ModelTurn } from './model-turn.ts';
import type { Step, Tool } from './tools/tool.ts';

const DEFAULT_APPROVAL_SECONDS = 600;
const BROWSER_START_MS = 30_000;
const BROWSER_RESULT_MS = 120_000;
/** The user is shown the whole input, so a longer one is refused rather than cut. */
const MAX_INPUT_LENGTH = 300_000;
const MAX_SHOWN_OUTPUT_LENGTH = 2000;

interface StepOptions {
  context: ServerContext;
  reply: Reply;
  turn: ModelTurn;
  tools: Tool[];
  isUnattended: boolean;
  /** The tools that ask whatever they are about to do. */
  alwaysAsk: string[];
}

const decline = (message: string): DeskshopError => new DeskshopError('consent_declined', message);

function createStep({ context, reply, turn, isUnattended }: StepOptions, shown: ToolCall): Step {
  const { signal } = turn;
  const key = { thread_id: reply.thread.id, step_id: shown.id };
  const send = (fields?: Partial<ToolCall>): void =>
    reply.send({ type: 'tool-start', tool: { ...shown, ...fields } });
  let isApproved = false;
  return {
    signal,
    show(fields) {
      Object.assign(shown, fields);
      if (fields.title) send();
    },
    async confirm(question) {
      if (isApproved) return;
      if (isUnattended)
        throw decline("This step needs the user's approval, and nobody can be asked in a job.");
      const seconds = findLimit(turn.controls, 'timeout.approval_seconds')?.value ?? DEFAULT_APPROVAL_SECONDS;
      await expectAnswers(context, key, ['approval']);
      send({ approval: { question, expires_at: new Date(context.now() + seconds * 1000).toISOString() } });
      const answer = await turn.pause(() =>
        waitForAnswer(context, { ...key, kind: 'approval' }, seconds * 1000, signal),
      );
      if (!answer?.approved)
        throw decline(
          answer ? 'The user declined this step.' : 'The user did not approve this step in time.',
        );
      isApproved = true;
      send();
    },
    async runInBrowser(browser) {
      await expectAnswers(context, key, ['start', 'result']);
      send({ browser });
      if (!(await waitForAnswer(context, { ...key, kind: 'start' }, BROWSER_START_MS, signal)))
        throw new DeskshopError(
          'timeout',
          'The command did not run: the tab that sent the message has left this thread.',
        );
      const result = await waitForAnswer(context, { ...key, kind: 'result' }, BROWSER_RESULT_MS, signal);
      if (!result)
        throw new DeskshopError('timeout', 'The command was started, but its result never arrived.');
      if (result.error !== undefined) throw new DeskshopError('script_error', result.error);
      return result.value;
    },
  };
}

async function runTool(
  options: StepOptions,
  { toolName, input, invalid }: RequestedCall,
  step: Step,
): Promise<unknown> {
  const tool = options.tools.find(({ name }) => name === toolName);
  if (!tool) throw new DeskshopError('not_found', `There is no tool "${toolName}".`);
  if (invalid || !isRecord(input))
    throw new DeskshopError('invalid_arguments', 'The arguments are not a JSON object.');
  if (isTooLong(input))
    throw new DeskshopError('too_large', `The arguments are over ${MAX_INPUT_LENGTH} characters.`);
  // What the API would refuse, as nested too deeply, an agent cannot store either.
  const checked = parseJson(Buffer.from(JSON.stringify(input)), options.context.config.limits.jsonDepth);
  if (options.alwaysAsk.includes(toolName)) await step.confirm(`Use the tool ${toolName}?`);
  return tool.run(checked as Record<string, Json>, step);
}

const isTooLong = (input: unknown): boolean => JSON.stringify(input ?? null).length > MAX_INPUT_LENGTH;

/** Returns what the model is told. It throws only if the turn has been stopped, or the server has a fault. */
export async function runStep(options: StepOptions, call: RequestedCall): Promise<ToolResultPart> {
  const { reply, turn } = options;
  const { toolCallId, toolName } = call;
  const input = isTooLong(call.input) ? undefined : call.input;
  // Some providers give every call the same id.
  const shown: ToolCall = {
    id: randomId(),
    name: excerpt(toolName, 100),
    input,
    status: 'running',
  };
  function end(status: ToolCall['status'], text: string, value: string): ToolResultPart {
    reply.send({
      type: 'tool-end',
      tool: { ...shown, status, output: excerpt(text, MAX_SHOWN_OUTPUT_LENGTH) },
    });
    const type = status === 'done' ? 'text' : 'error-text';
    return { type: 'tool-result', toolCallId, toolName, output: { type, value } };
  }
  turn.signal.throwIfAborted();
  let isShown = false;
  const send: Reply['send'] = (event) => {
    isShown = true;
    reply.send(event);
  };
  try {
    const step = createStep({ ...options, reply: { ...reply, send } }, shown);
    const result = await runTool(options, call, step);
    const text = typeof result === 'string' ? result : JSON.stringify(result ?? null);
    return end('done', text, markAsData(text));
  } catch (error) {
    turn.signal.throwIfAborted();
    if (!(error instanceof DeskshopError)) throw error;
    if (!isShown) reply.send({ type: 'tool-start', tool: shown });
    const { code, message } = error;
    if (code === 'consent_declined') return end('declined', message, message);
    return end('failed', message, `The call failed:\n${markAsData(message)}`);
  }
}
