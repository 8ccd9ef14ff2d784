import type { CodeManifest, View } from '../bundle/bundle.ts';
import type { PackedFiles } from '../bundle/packed-files.ts';
import { isRecord } from '../common/json.ts';
import type { Theme, WidgetContext } from '../sdk/context.ts';

/** The base URL of a bundle's files. Its host name can never resolve, so a missing file reaches no server. */
export const BUNDLE_URL = 'https://bundle.invalid/';

export interface StorageWrite {
  key: string;
  /** JSON text, or `null` to remove the key. */
  text: string | null;
}

export interface Appearance {
  theme: Theme;
  /** Declarations for the frame's root: the theme's variables and the colour scheme. */
  css: string;
  direction: 'ltr' | 'rtl';
}

/** What a view keeps when it goes from one of its pages to another, or reloads. */
export interface NavigationState {
  /** Absent until the view has navigated. */
  url?: string;
  canGoBack: boolean;
  /** The entries of `sessionStorage`, as JSON. */
  sessionJson: string;
}

/** What a bundle starts with. */
export interface InitData {
  manifest: CodeManifest;
  view?: View;
  kind: WidgetContext['view'];
  /** The card's own id, which no other card has. */
  uniqueId: string;
  /** The id that the card was made with, such as `odd/clock#2`. Other hosts' APIs show this one. */
  cardId: string;
  files: PackedFiles;
  /** The widget's storage: JSON text by key. */
  stored: Map<string, string>;
  /** The unused part of the bundle's quota. */
  freeSpace: number;
  appearance: Appearance;
  visible: boolean;
  /** True if the page has a menu for this view, so that the frame should send `menu` messages. */
  hasMenu?: boolean;
  navigation: NavigationState;
  /** What services provide before the bundle runs, by contract name. */
  initialState: Record<string, unknown>;
}

/** The first message to a frame. */
export interface InitMessage extends InitData {
  /** The runtime and the other guest scripts, as one script. */
  script: string;
  /** The security policy, for a frame that was loaded from a URL and has none yet. */
  policy?: string;
}

/** Every later message from the page to a frame. Contracts declare the names and the data. */
export type HostMessage =
  | { type: 'event'; name: string; data: unknown }
  | { type: 'request'; id: number; name: string; data: unknown }
  | { type: 'resolve'; id: number; value: unknown }
  | { type: 'reject'; id: number; code: string; message: string }
  | { type: 'ping' };

const isString = (value: unknown): value is string => typeof value === 'string';
const isNumber = (value: unknown): value is number => typeof value === 'number';
const isBoolean = (value: unknown): value is boolean => typeof value === 'boolean';
const isText = (value: unknown): value is string | null => value === null || isString(value);

function isWriteList(value: unknown): value is StorageWrite[] {
  const isWrite = (write: unknown): boolean => isRecord(write) && isString(write.key) && isText(write.text);
  // Unlike `every`, `findIndex` does not skip the holes of a sparse array.
  return Array.isArray(value) && value.findIndex((write) => !isWrite(write)) < 0;
}

/**
 * Every message from a frame to the page, with a check for each field. Values cross as JSON text, so that nothing
 * but JSON can reach the page.
 */
const GUEST_MESSAGES = {
  /** `expectedToFit` is false if the frame has already reported to the widget that the quota is full. */
  write: { writes: isWriteList, expectedToFit: isBoolean },
  /** The widget has read a value that was sent with `reportRead`. */
  read: { key: isString, text: isText },
  /** The widget listens for changes to its storage. */
  listening: {},
  /** Calls a contract's method. */
  call: { id: isNumber, method: isString, json: isString },
  /** These two answer a `request`. */
  resolve: { id: isNumber, json: isString },
  reject: { id: isNumber, code: isString, message: isString },
  mounted: {},
  /** An error that stops the bundle. */
  failed: { code: isString, message: isString, stack: isString },
  /** An error that is only logged. */
  error: { message: isString, stack: isString },
  /** The frame's security policy blocked a request. */
  blocked: { url: isString },
  /** The bundle asked for a file that it does not have. */
  missing: { path: isString, isScript: isBoolean },
  /** A request to another site got no response that the frame may read. */
  requestFailed: { url: isString, isCorsFetch: isBoolean },
  /** What the view's next page or reload starts from. */
  navigationState: { url: isString, sessionJson: isString },
  /** The user pressed or focused something in the frame. */
  activate: {},
  key: { key: isString },
  /** The user asked for a menu at this point of the frame, and the widget offered none. */
  menu: { x: isNumber, y: isNumber },
  pointer: { x: isNumber, y: isNumber, pressed: isBoolean },
  /** These two bracket the bundle's code, so that the watchdog can attribute a freeze. */
  busy: { since: isNumber },
  idle: {},
  /** An `alert`, `confirm` or `prompt` opened or closed. */
  dialog: { open: isBoolean },
};

type Checks = typeof GUEST_MESSAGES;
type Checked<Check> = Check extends (value: unknown) => value is infer T ? T : never;

export type GuestMessage = {
  [Type in keyof Checks]: { type: Type } & { [Field in keyof Checks[Type]]: Checked<Checks[Type][Field]> };
}[keyof Checks];

/** Everything that comes from a frame passes this check first. */
export function isGuestMessage(data: unknown): data is GuestMessage {
  if (!isRecord(data) || !isString(data.type) || !Object.hasOwn(GUEST_MESSAGES, data.type)) return false;
  const checks = Object.entries<(value: unknown) => boolean>(GUEST_MESSAGES[data.type as keyof Checks]);
  return (
    Object.keys(data).length === checks.length + 1 && checks.every(([field, check]) => check(data[field]))
  );
}
