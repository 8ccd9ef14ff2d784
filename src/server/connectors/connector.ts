// The seam between the server and each kind of remote extension. A kind has a folder, and a row in `kinds.ts`.
import type { Files } from '../../bundle/bundle.ts';
import type { Json } from '../../common/json.ts';
import type { Form } from '../../forms/form.ts';
import type { User } from '../../protocol/accounts.ts';
import type {
  CallParams,
  CallResult,
  ConnectorEvent,
  ConnectorFunction,
  ConnectorKind,
  ConnectorSettings,
  ConnectorView,
} from '../../protocol/connectors.ts';
import type { ServerContext } from '../context.ts';
import type { Send } from '../outbound/client.ts';

export interface DescribedFunction extends ConnectorFunction {
  /** What the palette asks for. The default is derived from `parameters`. */
  form?: Form;
  /**
   * `views`: only the connector's own views may call it. `others`: everything but them. `programs`: widgets and
   * scripts may call it, but the user is not offered it. By default there is no restriction.
   */
  visibility?: 'views' | 'others' | 'programs';
}

/** What a connector offers. It is the same for every user, and becomes the connector's bundle. */
export interface Description {
  title: string;
  description: string;
  author?: string;
  functions: DescribedFunction[];
  /** With a `card` the bundle is a widget. Otherwise it is an app, whose window lists the functions if it has no view. */
  views: ConnectorView[];
  events: string[];
  /** Each becomes a task for every subscribed user. `cron` is in UTC, and runs at most once a minute. */
  schedules?: { name: string; cron: string }[];
  /** Whatever the kind's views need in order to draw. */
  viewData?: Json;
  /** More files for the bundle, such as `icon.svg`. */
  files?: Files;
  /** The origins that the views ask to reach. */
  network?: string[];
}

/** One call, on behalf of one user. */
export interface CallContext {
  user: User;
  /** Aborts at the time limit, and when the connector is closed. */
  signal: AbortSignal;
}

export interface Task {
  /** For a schedule, this is its name, and the payload is `null`. */
  name: string;
  payload: Json;
  /** It is the same in every attempt. */
  key: string;
}

/**
 * A result that is not `ok` is the extension's own answer. A method throws a `DeskshopError` if there was no usable
 * answer, which marks the connector as failing. Every user is shown that error, so it must not quote what was sent
 * to or for one of them. The server enforces the time limit, so nothing here has to.
 */
export interface Connector {
  describe(signal: AbortSignal): Promise<Description>;
  /** The server has checked that the function exists, and that the user is subscribed. */
  call(name: string, params: CallParams, context: CallContext): Promise<CallResult>;
  /** Serves the connector's own views. It never runs a function, because nobody has been asked to confirm. */
  serveView?(method: string, params: CallParams, context: CallContext): Promise<CallResult>;
  /** Runs when the user installs the bundle, or else before their first call. */
  subscribe?(context: CallContext): Promise<CallResult>;
  /** Runs when the user uninstalls the bundle, or the connector is removed. Their records are kept. */
  unsubscribe?(context: CallContext): Promise<CallResult>;
  /** A task that throws, or that a crash of the server interrupts, is tried up to five times, with growing delays. */
  runTask?(task: Task, context: CallContext): Promise<CallResult>;
  /** Is called every five minutes on one node, and throws if the extension is not well. */
  heartbeat?(signal: AbortSignal): Promise<void>;
}

export interface StoredRecord {
  id: string;
  value: Json;
  createdAt: number;
  updatedAt: number;
}

/** One user's JSON values. A write past the quota throws `quota_exceeded`. Names have at most 200 characters. */
export interface RecordStore {
  get(collection: string, id: string): Promise<StoredRecord | undefined>;
  /** Oldest first. */
  list(collection: string): Promise<StoredRecord[]>;
  /** Reads and writes in one transaction. `change` may throw to write nothing. */
  update(
    collection: string,
    id: string,
    change: (current: StoredRecord | undefined) => Json,
  ): Promise<StoredRecord>;
  delete(collection: string, id: string): Promise<boolean>;
}

/** One user's secrets, which are encrypted, and are deleted with the connector. */
export interface SecretStore {
  get(name: string): Promise<string | undefined>;
  set(name: string, value: string): Promise<void>;
  delete(name: string): Promise<boolean>;
  listNames(): Promise<string[]>;
}

/** What the server does for one connector on behalf of one user. It works on any node, and outside a call. */
export interface UserHost {
  records: RecordStore;
  secrets: SecretStore;
  /** Tells the user's open views, on every device. */
  emit(event: ConnectorEvent): void;
  /** Waits for one of the user's desktops if none is open. */
  notify(text: string): Promise<void>;
  /** Stores a task, which survives a restart. It does nothing if one with that key is waiting. */
  addTask(task: Task, delayMs: number): Promise<void>;
}

/** What the server does for one connector. */
export interface ConnectorHost extends Pick<ServerContext, 'config' | 'now'> {
  /** Aborts when the connector is closed. Whatever it has started must stop then. */
  signal: AbortSignal;
  forUser(userId: string): UserHost;
  /** Returns the latest description, which may be another node's. It is absent during the first `describe`. */
  getDescription(): Omit<Description, 'files'> | undefined;
  /** Asks the server to call `describe` again, and to update the bundle if anything has changed. */
  refresh(): void;
  /** Sends a request through the outbound guard. Its time limit is that of a call. */
  send(
    request: Parameters<Send>[0],
    options: Omit<Parameters<Send>[1], 'assertPrivateAllowed'>,
  ): ReturnType<Send>;
  /** Like `send`, for a reply that is a stream. It follows no redirect. */
  fetch: (url: string | URL, init?: RequestInit) => Promise<Response>;
  /** Adds a line to what administrators see in Diagnostics. Known secrets are hidden. */
  log(text: string): void;
}

export type SettingsOf<Kind extends ConnectorKind> = Extract<ConnectorSettings, { kind: Kind }>;

/** The default export of a kind's `connector.ts`. It starts nothing until a method is called. */
export type CreateConnector<Kind extends ConnectorKind> = (
  settings: SettingsOf<Kind>,
  host: ConnectorHost,
) => Connector;
