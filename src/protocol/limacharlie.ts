// What the server tells the window of a LimaCharlie extension.
import type { Json } from '../common/json.ts';
import type { Field, Form } from '../forms/form.ts';
import type { FieldError } from '../forms/validate.ts';
import type { FormValues } from '../forms/values.ts';
import type { Effect } from './connectors.ts';

/** The checks that only the server makes. */
export interface TextFilter {
  blacklist?: string[];
  validPattern?: string;
  invalidPattern?: string;
}

export interface SchemaField extends Field {
  form?: SchemaObject;
  key?: SchemaField;
  filter?: TextFilter;
}

export interface SchemaObject extends Form {
  fields: SchemaField[];
  /** In a response, the actions that can be run on this object. */
  followUps?: string[];
}

export interface Action {
  name: string;
  title: string;
  description: string;
  effect: Effect;
  isUserFacing: boolean;
  parameters: SchemaObject;
  response: SchemaObject;
  messages: { inProgress: string; success: string; error: string };
}

export const LAYOUTS = ['config', 'editor', 'action', 'description', 'key'] as const;

export interface Tab {
  title: string;
  layout: (typeof LAYOUTS)[number];
  /** The actions that it shows in the page. */
  actions: string[];
}

/** The connector's `viewData`. */
export interface ExtensionSchema {
  config: SchemaObject;
  actions: Action[];
  tabs: Tab[];
  /** The events that the extension wants. */
  events: string[];
}

/** The `viewData` of an action's result. */
export interface RunDetails {
  /** The `runId` of its continuations. */
  runId?: string;
  problems?: FieldError[];
  /** Says which continuations did not run as asked. */
  warning?: string;
}

/** What the view method `getConfig` returns. A saved secret is replaced by a marker. */
export interface ConfigState {
  organizationId: string;
  values: FormValues;
}

/** What the view method `saveConfig` returns. */
export type SaveOutcome = { values: FormValues } | { problems: FieldError[] };

/** Work that ran, or will run, while nobody waited for it. The view method `listActivity` returns these. */
export interface ActivityEntry {
  id: string;
  /** It is the same for all that followed from one action or event. */
  runId: string;
  /** The name of an action, or if `level` is 0, of an event. */
  name: string;
  /** 1 for a continuation, 2 for a continuation of that, and so on. */
  level: number;
  status: 'waiting' | 'retrying' | 'done' | 'failed';
  /** When it is due, or when it last ran. */
  time: number;
  attempts: number;
  message?: string;
  data?: Json;
}

export const ACTIVITY_EVENT = 'activity';
export const CONFIG_EVENT = 'config';

/** What the server puts in place of a secret that an extension sent back. */
export const HIDDEN_SECRET = '[hidden]';
