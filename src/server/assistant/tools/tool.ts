import * as z from 'zod';
import type { Json } from '../../../common/json.ts';
import type { User } from '../../../protocol/accounts.ts';
import type { ChatRequest } from '../../../protocol/assistant.ts';
import type { ToolCall } from '../../../protocol/threads.ts';
import type { ServerContext } from '../../context.ts';
import { validationError } from '../../http/body.ts';
import type { Agent } from '../agents.ts';
import type { ToolDescription } from '../model.ts';

/** Whom the tools of one turn work for. */
export interface ToolScope {
  context: ServerContext;
  user: User;
  agent: Agent;
  browser?: ChatRequest['browser'];
}

/** One call of a tool. */
export interface Step {
  signal: AbortSignal;
  /** Changes what the user sees of the step. */
  show(fields: Pick<ToolCall, 'title' | 'made'>): void;
  /** Shows the question with the call's arguments, and throws unless the user approves. It asks once a step. */
  confirm(question: string): Promise<void>;
  /** Has the browser that sent the message run a widget's command, with the call's arguments. */
  runInBrowser(browser: NonNullable<ToolCall['browser']>): Promise<unknown>;
}

export interface Tool extends ToolDescription {
  /** What is too long for its description. It goes into the system prompt. */
  manual?: string;
  /** The model is given the result as data, or the message of a `DeskshopError`. */
  run(input: Record<string, Json>, step: Step): Promise<unknown>;
}

/** Returns a tool whose input is checked before it runs. */
export function defineTool<Schema extends z.ZodObject>(
  name: string,
  description: string,
  schema: Schema,
  run: (input: z.output<Schema>, step: Step) => Promise<unknown>,
): Tool {
  return {
    name,
    description,
    parameters: z.toJSONSchema(schema, { io: 'input' }),
    run(input, step) {
      const { data, error } = schema.safeParse(input);
      if (error) throw validationError('The arguments are not valid.', error.issues);
      return run(data, step);
    },
  };
}
