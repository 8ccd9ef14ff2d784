import type { ReplyEvent, ToolCall } from './threads.ts';

/** Returns the text and the steps that a reply's events add up to. */
export function collectReply(events: readonly ReplyEvent[]): { content: string; tools: ToolCall[] } {
  const tools = new Map<string, ToolCall>();
  let content = '';
  for (const event of events) {
    if (event.type === 'text-delta') content += event.delta;
    if (!('tool' in event)) continue;
    const { tool } = event;
    tools.set(tool.id, { ...tool, position: tools.get(tool.id)?.position ?? content.length });
  }
  return { content, tools: [...tools.values()] };
}
