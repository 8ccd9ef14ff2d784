import { DEFAULT_AGENT } from '../../protocol/default-agent.ts';
import type { Extension } from '../../protocol/extensions.ts';

type BuiltIn = Pick<Extension, 'type' | 'name' | 'description' | 'definition' | 'essential'>;

/** Every account has these. They start enabled. */
export const BUILT_INS: BuiltIn[] = [
  {
    type: 'agent',
    name: DEFAULT_AGENT,
    description: 'Answers in the assistant panel, and builds extensions when you ask.',
    definition: { title: 'Assistant' },
    essential: true,
  },
  {
    type: 'agent',
    name: 'pulse',
    description: 'Looks over what your agents and jobs have done.',
    definition: {
      title: 'Pulse',
      systemPrompt:
        "You review what the user's agents and jobs have done. Report briefly what needs attention.",
    },
    essential: false,
  },
  {
    type: 'command',
    name: 'help',
    description: 'Asks the assistant what it can do here.',
    definition: {
      prefix: '/',
      handler:
        'Say briefly what you can do on this desktop, going by your tools, with three things to ask for.',
    },
    essential: true,
  },
  {
    type: 'action',
    name: 'copy',
    description: 'Copies the text of a reply.',
    definition: { label: 'Copy', run: 'copy', roles: ['assistant'] },
    essential: true,
  },
];
