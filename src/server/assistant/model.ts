// One request to the model. This is the only file that loads the `ai` package, so import it on first use.

import { createAnthropic } from '@ai-sdk/anthropic';
import { createOpenAICompatible } from '@ai-sdk/openai-compatible';
import { APICallError, jsonSchema, type LanguageModel, type ModelMessage, RetryError, streamText } from 'ai';
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import type { ModelInput } from '../../protocol/assistant-model.ts';
import type { ServerContext } from '../context.ts';
import { redactSecret } from '../credentials/redact.ts';
import { oncePerServer } from '../once-per-server.ts';
import { createStreamingFetch } from '../outbound/streaming-fetch.ts';
import { getBaseUrl } from './model-settings.ts';
import { countUsage, type ReportedUsage, type Usage } from './usage.ts';

export interface ToolDescription {
  name: string;
  description: string;
  /** A JSON Schema. */
  parameters: object;
}

export interface ModelRequest {
  system: string;
  messages: ModelMessage[];
  tools?: ToolDescription[];
  signal: AbortSignal;
  onText?(delta: string): void;
  /** Is called once, even if the reply is stopped or unusable, unless the provider has refused the request. */
  onUsage?(usage: Usage): void;
  maxRetries?: number;
}

export interface RequestedCall {
  toolCallId: string;
  toolName: string;
  input: unknown;
  /** True if there is no such tool, or the input is not JSON. */
  invalid?: boolean;
}

export interface ModelReply {
  text: string;
  calls: RequestedCall[];
  /** What the next request repeats. */
  messages: ModelMessage[];
}

/** Anthropic's protocol needs a number, and the default of 4,096 is too few for a widget. */
const ANTHROPIC_OUTPUT_TOKENS = 16_000;
const MAX_QUOTE_LENGTH = 300;

// The SDK would print its warnings, such as that a model has a lower limit on output, past the server's log.
globalThis.AI_SDK_LOG_WARNINGS = false;

/** An administrator chose the address, so it may be private. This fetch is given no other, and follows no redirect. */
const getFetch = oncePerServer(({ signal }) => createStreamingFetch(async () => {}, signal) as typeof fetch);

function createModel(context: ServerContext, connection: ModelInput): LanguageModel {
  const options = { baseURL: getBaseUrl(connection), apiKey: connection.key ?? '', fetch: getFetch(context) };
  return connection.provider === 'anthropic'
    ? createAnthropic(options)(connection.model)
    : createOpenAICompatible({ ...options, name: 'model', includeUsage: true })(connection.model);
}

/** Throws a `DeskshopError` unless the model has answered in full. Tools are not run. */
export async function requestModel(
  context: ServerContext,
  connection: ModelInput,
  { signal, onText, onUsage, maxRetries, ...content }: ModelRequest,
): Promise<ModelReply> {
  signal.throwIfAborted();
  const sent = {
    ...content,
    tools: content.tools?.map(({ name, description, parameters }) => ({ name, description, parameters })),
  };
  // Providers refuse a whole request for half of a surrogate pair, which any text that has been cut may have.
  const json = JSON.stringify(sent, (_key, value) =>
    typeof value === 'string' ? value.replace(/\p{Cs}/gu, '\ufffd') : value,
  );
  const { system, messages, tools = [] }: typeof sent = JSON.parse(json);
  const bytes = { sent: Buffer.byteLength(json), received: 0 };
  let reported: ReportedUsage | undefined;
  let isFinished = false;
  const described = tools.map(({ name, description, parameters }) => [
    name,
    { description, inputSchema: jsonSchema(parameters) },
  ]);
  const reply: ModelReply = { text: '', calls: [], messages: [] };
  // Leaving the SDK's stream does not end the request, and the provider would go on writing and charging.
  const request = new AbortController();
  const abort = (): void => request.abort();
  signal.addEventListener('abort', abort, { signal: request.signal });
  try {
    const result = streamText({
      model: createModel(context, connection),
      system,
      messages,
      tools: Object.fromEntries(described),
      abortSignal: request.signal,
      maxRetries: maxRetries ?? context.config.limits.modelRetries,
      maxOutputTokens: connection.provider === 'anthropic' ? ANTHROPIC_OUTPUT_TOKENS : undefined,
      // The default would log the whole conversation.
      onError() {},
    });
    for await (const part of result.fullStream) {
      if (part.type === 'error') throw part.error;
      if (part.type === 'text-delta' || part.type === 'reasoning-delta')
        bytes.received += Buffer.byteLength(part.text);
      if (part.type === 'tool-input-delta') bytes.received += Buffer.byteLength(part.delta);
      if (part.type === 'tool-call') reply.calls.push(part);
      if (part.type === 'text-delta') {
        reply.text += part.text;
        onText?.(part.text);
      }
      if (part.type !== 'finish-step') continue;
      reported = part.usage;
      isFinished =
        part.finishReason !== 'error' && (part.finishReason !== 'other' || Boolean(part.rawFinishReason));
      assertUsable(part.finishReason, isFinished);
    }
    signal.throwIfAborted();
    reply.messages = (await result.response).messages.flatMap(toRepeated);
    return reply;
  } catch (error) {
    throw signal.aborted ? signal.reason : explainModelError(error, connection);
  } finally {
    abort();
    if (reported || bytes.received > 0 || signal.aborted)
      onUsage?.(countUsage(reported ?? {}, bytes, isFinished));
  }
}

/** Anthropic refuses text that is only white space, which models often write before a call. */
function toRepeated(message: ModelMessage): ModelMessage[] {
  if (message.role !== 'assistant') return [];
  if (typeof message.content === 'string') return [message];
  return [
    { ...message, content: message.content.filter((part) => part.type !== 'text' || part.text.trim()) },
  ];
}

function assertUsable(reason: string, isFinished: boolean): void {
  if (reason === 'length')
    throw new DeskshopError('too_large', 'The model reached its length limit. Ask for less at a time.');
  if (reason === 'content-filter') throw new DeskshopError('request_failed', 'The model declined to answer.');
  if (!isFinished) throw new DeskshopError('invalid_reply', "The model's reply was cut off. Try again.");
}

function explainModelError(thrown: unknown, { key }: ModelInput): DeskshopError {
  const error = RetryError.isInstance(thrown) ? thrown.lastError : thrown;
  const known = [error, Object(error).cause].find((each) => each instanceof DeskshopError);
  if (known?.code === 'request_failed')
    return new DeskshopError(known.code, `The connection to the model failed: ${known.message}`);
  if (known) return known;
  const status = (APICallError.isInstance(error) && error.statusCode) || 200;
  // A provider that refuses a key often quotes a part of it.
  if (status === 401 || status === 403) {
    const message = `The model's provider refused the key (${status}). An administrator has to check it.`;
    return new DeskshopError('request_failed', message);
  }
  const text = errorMessage(Object(error).message ?? error).slice(0, 10_000);
  const quote = (key ? redactSecret(text, key, '[key]') : text).slice(0, MAX_QUOTE_LENGTH);
  if (status === 429)
    return new DeskshopError('rate_limited', `The model's provider is limiting requests. It said: ${quote}`);
  if (status < 300)
    return new DeskshopError('invalid_reply', `The model's reply was cut off or cannot be read: ${quote}`);
  const hint = status < 400 || status === 404 ? ' Check its address and name.' : '';
  return new DeskshopError(
    'request_failed',
    `The model failed with status ${status}.${hint} It said: ${quote}`,
  );
}
