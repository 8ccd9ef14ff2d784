// How the Shop names each type of extension, and which keys of its definition have a field in the editor.
import type { ControlSetting } from '../../protocol/assistant-definitions.ts';
import type { Extension, ExtensionType } from '../../protocol/extensions.ts';
import type { IconName } from '../../ui/icon.tsx';

export interface EditorField {
  /** Keys within the definition, joined by dots. */
  path: string;
  label: string;
  kind?: 'lines' | 'color' | 'list' | 'value';
  choices?: string[];
  suggestions?: string[];
  required?: boolean;
  hint?: string;
  /** The field is shown only for some definitions. */
  isShown?(definition: Extension['definition']): boolean;
}

interface TypeInfo {
  singular: string;
  plural: string;
  icon: IconName;
  /** What one does, in a sentence. */
  purpose: string;
  template: Extension['definition'];
  fields: EditorField[];
}

/** The protocol has the same list, but importing it would bring its schemas into the browser. */
export const CONTROL_SETTINGS: ControlSetting[] = [
  'budget.daily_limit_usd',
  'budget.monthly_limit_usd',
  'budget.daily_limit_tokens',
  'budget.monthly_limit_tokens',
  'rate.turns_per_minute',
  'rate.turns_per_hour',
  'rate.turns_per_day',
  'timeout.turn_seconds',
  'timeout.approval_seconds',
  'turn.max_steps',
];

export const isCredential = ({ setting }: Extension['definition']): boolean =>
  String(setting).startsWith('credential.');

const color = (key: string, label: string): EditorField => ({ path: `colors.${key}`, label, kind: 'color' });
const isPlainCard = (definition: Extension['definition']): boolean =>
  ['display', 'value', 'title', 'button'].some((key) => key in definition);
const hasButton = (definition: Extension['definition']): boolean => 'button' in definition;
const usesPrompt = (definition: Extension['definition']): boolean =>
  'prompt' in definition && !('handler' in definition);

export const TYPE_INFO: Record<ExtensionType, TypeInfo> = {
  command: {
    singular: 'Command',
    plural: 'Commands',
    icon: 'forward',
    purpose: 'A prompt that you run by name, from the palette or the chat.',
    template: { prefix: '/', handler: '' },
    fields: [
      { path: 'prefix', label: 'Prefix', choices: ['/', '@', '!', '#'] },
      {
        path: 'handler',
        label: 'Prompt',
        kind: 'lines',
        required: true,
        isShown: (definition) => !usesPrompt(definition),
      },
      { path: 'prompt', label: 'Prompt', kind: 'lines', isShown: usesPrompt },
      {
        path: 'args',
        label: 'Arguments',
        hint: 'What follows its name, such as topic, or topic? if optional.',
      },
    ],
  },
  job: {
    singular: 'Job',
    plural: 'Jobs',
    icon: 'clock',
    purpose: 'Work that the server does on a schedule, or when something happens.',
    template: { prompt: '' },
    fields: [
      { path: 'prompt', label: 'Prompt', kind: 'lines', isShown: (definition) => 'prompt' in definition },
    ],
  },
  widget: {
    singular: 'Widget',
    plural: 'Widgets',
    icon: 'widgets',
    purpose: 'A card on your desktop.',
    template: { display: 'metric' },
    fields: [
      { path: 'title', label: 'Title', isShown: isPlainCard },
      {
        path: 'display',
        label: 'Shows',
        choices: ['metric', 'status', 'list', 'markdown'],
        isShown: isPlainCard,
      },
      { path: 'value', label: 'Value', kind: 'value', hint: 'A job can replace it.', isShown: isPlainCard },
      { path: 'unit', label: 'Unit', isShown: isPlainCard },
      {
        path: 'button.label',
        label: 'Button',
        hint: 'Optional. It runs a job or sends a prompt.',
        isShown: isPlainCard,
      },
      { path: 'button.job', label: 'Job that it runs', isShown: hasButton },
      { path: 'button.prompt', label: 'Or prompt that it sends', isShown: hasButton },
    ],
  },
  app: {
    singular: 'App',
    plural: 'Apps',
    icon: 'resize',
    purpose: 'A window on your desktop.',
    template: { subtype: 'markdown' },
    fields: [
      { path: 'subtype', label: 'Kind', choices: ['markdown', 'html', 'chart', 'interactive', 'fullstack'] },
      {
        path: 'content',
        label: 'Content',
        kind: 'lines',
        hint: 'The Markdown or HTML. The other kinds use the JSON below, or files.',
      },
    ],
  },
  theme: {
    singular: 'Theme',
    plural: 'Themes',
    icon: 'contrast',
    purpose: 'Colours and fonts for the desktop, on all your devices.',
    template: {
      colors: {
        bgPrimary: '#10201c',
        bgSecondary: '#19302a',
        textPrimary: '#eaf5f0',
        textSecondary: '#a3bfb5',
        accent: '#5fd3a5',
      },
    },
    fields: [
      color('bgPrimary', 'Background'),
      color('bgSecondary', 'Cards'),
      color('textPrimary', 'Text'),
      color('textSecondary', 'Quiet text'),
      color('accent', 'Accent'),
      { path: 'fonts.body', label: 'Font', hint: 'The name of a font that is on your devices.' },
    ],
  },
  artifact: {
    singular: 'Artifact',
    plural: 'Artifacts',
    icon: 'archive',
    purpose: 'A document, some code or some data that is worth keeping.',
    template: { mime_type: 'text/markdown', content: '' },
    fields: [
      { path: 'mime_type', label: 'Media type', hint: 'Such as text/markdown or application/json.' },
      { path: 'content', label: 'Content', kind: 'lines' },
    ],
  },
  agent: {
    singular: 'Agent',
    plural: 'Agents',
    icon: 'sparkle',
    purpose: 'An assistant with instructions and a model of its own.',
    template: { systemPrompt: '' },
    fields: [
      { path: 'systemPrompt', label: 'Instructions', kind: 'lines' },
      { path: 'model', label: 'Model', hint: 'haiku, sonnet or opus. Without it, the server’s default.' },
    ],
  },
  capability: {
    singular: 'Capability',
    plural: 'Capabilities',
    icon: 'list',
    purpose: 'An instruction that is added to some agents, or to all.',
    template: { instruction: '' },
    fields: [
      { path: 'instruction', label: 'Instruction', kind: 'lines', required: true },
      {
        path: 'applies_to',
        label: 'Agents',
        kind: 'list',
        hint: 'Names, with commas. Without any, all agents.',
      },
    ],
  },
  action: {
    singular: 'Action',
    plural: 'Actions',
    icon: 'check',
    purpose: 'A button on the turns of a chat.',
    template: { label: '', handler: '' },
    fields: [
      { path: 'label', label: 'Button' },
      {
        path: 'handler',
        label: 'Prompt',
        kind: 'lines',
        required: true,
        hint: '{content} stands for the turn. Without it, the turn follows.',
        isShown: (definition) => !definition.run,
      },
    ],
  },
  renderer: {
    singular: 'Renderer',
    plural: 'Renderers',
    icon: 'copy',
    purpose: 'A view for one kind of content in a chat.',
    template: { contentType: '', view: 'table' },
    fields: [
      {
        path: 'contentType',
        label: 'Content type',
        required: true,
        hint: 'The language of a fenced block, such as csv.',
      },
      {
        path: 'view',
        label: 'View',
        choices: ['table', 'chart', 'markdown'],
        isShown: (definition) => !definition.html,
      },
    ],
  },
  integration: {
    singular: 'Integration',
    plural: 'Integrations',
    icon: 'globe',
    purpose: 'A service that agents and jobs may send requests to.',
    template: { service: '' },
    fields: [
      { path: 'service', label: 'Service' },
      { path: 'endpoint', label: 'Address', hint: 'Such as https://api.example.com/v1.' },
      {
        path: 'credential',
        label: 'Credential',
        hint: 'For a control whose setting is credential.github, enter github.',
      },
    ],
  },
  control: {
    singular: 'Control',
    plural: 'Controls',
    icon: 'shield',
    purpose: 'A budget, a rate cap, a time limit or a credential.',
    template: { setting: 'budget.daily_limit_usd', value: 5 },
    fields: [
      {
        path: 'setting',
        label: 'Setting',
        suggestions: CONTROL_SETTINGS,
        required: true,
        hint: 'Pick a limit, or enter a name such as credential.github for a secret.',
      },
      { path: 'value', label: 'Value', kind: 'value' },
      {
        path: 'origins',
        label: 'Sent only to',
        kind: 'list',
        hint: 'Such as https://api.github.com. Without any, the first site that it is used for.',
        isShown: isCredential,
      },
    ],
  },
};

export const TYPES = Object.keys(TYPE_INFO) as ExtensionType[];

const SOURCES: Record<Extension['source'], string> = {
  user: 'Yours',
  agent: 'Made by an agent',
  community: 'From the community',
  'built-in': 'Built in',
};

export function describeSource({ source }: Extension): string {
  return SOURCES[source];
}

/** A command is shown as it is typed. */
export function getTitle({ type, name, definition }: Extension): string {
  return type === 'command' ? `${definition.prefix ?? '/'}${name}` : name;
}
