import type { CodeManifest, View } from '../bundle/bundle.ts';
import type { PackedFiles } from '../bundle/packed-files.ts';
import type { Json } from '../common/json.ts';
import type { Theme, WidgetContext } from '../sdk/context.ts';

/** Where a bundle's files seem to be. The name can never resolve, so a miss reaches no server. */
export const BUNDLE_URL = 'https://bundle.invalid/';

/** A key and its JSON text, or `null` for a key that is removed. */
export type Write = [key: string, text: string | null];

/** The host's value of a key, with what is left of the quota and how many `write` messages it has had. */
export type Stored = [...Write, room: number, heard: number];

export interface Appearance {
  theme: Theme;
  /** Declarations for the frame's root: the theme's variables and the colour scheme. */
  css: string;
}

/** What a bundle starts with. */
export interface InitData {
  manifest: CodeManifest;
  view?: View;
  kind: WidgetContext['view'];
  cardId: string;
  files: PackedFiles;
  stored: Map<string, string>;
  freeSpace: number;
  appearance: Appearance;
  visible: boolean;
  initialState: Record<string, Json>;
}

/** The first message to a frame. */
export interface InitMessage extends InitData {
  /** Holds the runtime and the parts. */
  script: string;
}

/** Values cross as JSON text, so nothing else can reach the host. In a reply, a `code` makes `text` a message. */
export type GuestMessage =
  | [type: 'write', writes: Write[], expectedToFit: boolean]
  | [type: 'call', id: number, method: string, args: string]
  | [type: 'reply', id: number, text: string, code: string]
  | [type: 'mounted']
  | [type: 'failed', code: string, message: string, stack: string]
  | [type: 'error', message: string, stack: string]
  | [type: 'blocked', url: string]
  | [type: 'activate']
  | [type: 'key', key: string]
  | [type: 'pointer', x: number, y: number, pressed: boolean]
  | [type: 'busy', since: number]
  | [type: 'idle']
  | [type: 'dialog', open: boolean];

export type HostMessage =
  | [type: 'event', name: string, data: unknown]
  | [type: 'ask', id: number, name: string, data: unknown]
  | [type: 'reply', id: number, value: unknown, code?: string]
  | [type: 'ping'];

const SHAPES: Record<GuestMessage[0], string> = {
  write: 'object,boolean',
  call: 'number,string,string',
  reply: 'number,string,string',
  mounted: '',
  failed: 'string,string,string',
  error: 'string,string',
  blocked: 'string',
  activate: '',
  key: 'string',
  pointer: 'number,number,boolean',
  busy: 'number',
  idle: '',
  dialog: 'boolean',
};

/** Everything that comes from a frame passes through here first. */
export function isGuestMessage(data: unknown): data is GuestMessage {
  if (!Array.isArray(data) || data.length > 4) return false;
  const [type, ...fields] = data;
  if (typeof type !== 'string' || !Object.hasOwn(SHAPES, type)) return false;
  if (fields.map((field) => typeof field).join() !== SHAPES[type as GuestMessage[0]]) return false;
  if (type !== 'write') return true;
  // `findIndex`, unlike `every`, does not pass over the holes of a sparse array.
  return Array.isArray(fields[0]) && fields[0].findIndex((write) => !isWrite(write)) < 0;
}

function isWrite(write: unknown): boolean {
  return (
    Array.isArray(write) &&
    typeof write[0] === 'string' &&
    (write[1] === null || typeof write[1] === 'string')
  );
}
