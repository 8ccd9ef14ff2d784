// A stand-in for a language model, on aimock. It needs no test runner, so the browser's tests use it too.
import { LLMock } from '@copilotkit/aimock';

export const PROVIDERS = ['anthropic', 'openai-compatible'] as const;
export const MODEL_KEY = 'sk-test-5f1c0d9e7b3a4c68';
/** Every scripted reply reports this, so at the mock's prices a step costs $0.002. */
const USAGE = { prompt_tokens: 1000, completion_tokens: 200, input_tokens: 1000, output_tokens: 200 };

/** Text to say, or a tool to call with `input`, or any response of aimock's. */
type Step = string | { tool: string; input: unknown; say?: string } | Record<string, unknown>;

function toResponse(step) {
  if (typeof step === 'string') return { content: step, usage: USAGE };
  if (!step.tool) return step;
  const input = typeof step.input === 'string' ? step.input : JSON.stringify(step.input);
  return {
    ...(step.say && { content: step.say }),
    toolCalls: [{ name: step.tool, arguments: input }],
    usage: USAGE,
  };
}

/** The caller calls `stop`. */
export async function startMockModel(provider: (typeof PROVIDERS)[number] = 'openai-compatible') {
  const mock = new LLMock({ host: '127.0.0.1', port: 0 });
  await mock.start();
  /** In OpenAI's form, whichever protocol they came in. Unlike aimock's journal, it keeps large ones whole. */
  const requests = [];
  return {
    mock,
    requests,
    /** For `Config.model`, or `PUT /model`. */
    settings: {
      provider,
      url: mock.url,
      key: MODEL_KEY,
      model: 'mock-model',
      tiers: {},
      prices: { 'mock-model': { input: 1, output: 5 } },
    },
    /** For `deskshop serve`. */
    env: {
      DESKSHOP_MODEL_PROVIDER: provider,
      DESKSHOP_MODEL_URL: mock.url,
      DESKSHOP_MODEL_KEY: MODEL_KEY,
      DESKSHOP_MODEL: 'mock-model',
      DESKSHOP_MODEL_PRICES: '1/5',
    },
    /**
     * Answers a message that has `text` in it with these steps, one for each request of the turn. The last step is
     * repeated if more are asked for. A later script goes before an earlier one. `options` are aimock's.
     */
    script(text: string, steps: Step[], options = {}): void {
      const findPrompt = ({ messages }) => messages.findLastIndex(({ role }) => role === 'user');
      mock.prependFixture({
        match: {
          predicate: (request) => JSON.stringify(request.messages[findPrompt(request)]).includes(text),
        },
        response(request) {
          requests.push(request);
          const taken = request.messages
            .slice(findPrompt(request))
            .filter(({ role }) => role === 'assistant');
          return toResponse(steps[Math.min(taken.length, steps.length - 1)]);
        },
        ...options,
      });
    },
    stop: () => mock.stop(),
  };
}
