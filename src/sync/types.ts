import type { ReadonlySignal } from '@preact/signals';
import type { User } from '../protocol/accounts.ts';
import type { HistoryDetail, HistoryEntry } from '../protocol/history.ts';

export interface SyncStatus {
  /**
   * `syncing` is reported only for work that takes long enough to notice. `expired` means that the server no
   * longer accepts this browser's session, and `error` that something cannot be sent or applied.
   */
  state: 'signedOut' | 'synced' | 'syncing' | 'offline' | 'expired' | 'error';
  /** How many changes are waiting to be sent. */
  pending: number;
  /** For `error`: what is wrong, and how to fix it. */
  message?: string;
}

export type HttpMethod = 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';

/** This browser's connection to the server that serves the page. */
export interface ServerClient {
  /** The account that this browser syncs with. It stays set while the status is `expired`. */
  user: ReadonlySignal<User | undefined>;
  status: ReadonlySignal<SyncStatus>;
  /** The conflicts that the user has not dismissed or restored, newest first. */
  conflicts: ReadonlySignal<readonly HistoryEntry[]>;
  /**
   * Calls the API with the page's cookie. `path` follows `/api/v1`, as in `/devices`. A `Blob` is sent as it is,
   * and any other body as JSON. A reply that is not JSON is returned as a `Blob`.
   * It rejects with a `DeskshopError` that has the server's code and message, or
   * `server_unreachable`.
   */
  request<T = void>(
    method: HttpMethod,
    path: string,
    body?: unknown,
    signal?: AbortSignal,
    replyTimeoutMs?: number,
  ): Promise<T>;
  /**
   * Keeps one of the API's sockets open until `signal` aborts, and passes on its messages. A function is asked for
   * the path of each attempt. Returns a function that reconnects at once.
   */
  listen<Message>(
    path: string | (() => string),
    onMessage: (message: Message) => void,
    signal: AbortSignal,
  ): () => void;
  /** Returns the URL of a route, for a download or a navigation. */
  getUrl(path: string): string;
  /** Returns the account whose desktop this browser still holds, even after a sign-out that kept it. */
  readLastUser(): Promise<User | undefined>;
  /**
   * Starts syncing, once a sign-in route has set the cookie. What the browser holds joins the account, unless
   * `discardLocal` is set: then it is erased and the page reloads. It resolves after the first sync.
   */
  signIn(user: User, options?: { discardLocal?: boolean }): Promise<void>;
  /** Reads `user` from the server again, as after a rename. */
  refreshUser(): Promise<void>;
  /**
   * Sends what it can, and ends the session. `clear` then erases this browser's desktop and reloads every tab. If
   * that would lose changes that the server lacks, it rejects with `not_synced` instead, unless `force` is set.
   */
  signOut(options?: { clear?: boolean; force?: boolean }): Promise<void>;
  /** Resolves when everything is sent, received and installed. */
  sync(): Promise<void>;
  history: {
    /** Lists a card's entries and those of its bundle's shared files, newest first. Without a card, it lists all. */
    list(slug: string, cardId?: string): Promise<HistoryEntry[]>;
    read(entry: HistoryEntry): Promise<HistoryDetail>;
    /** Puts an entry back on every device, and restarts the bundle here. The current state joins the history. */
    restore(entry: HistoryEntry): Promise<void>;
    /** Marks a conflict as seen. It stays in the history. */
    dismiss(entry: HistoryEntry): Promise<void>;
  };
}

/** What a desktop that is served by a server knows before the client has loaded. */
export interface ServerLink {
  /** Set once the client has loaded, which happens automatically in a browser that is signed in. */
  client: ReadonlySignal<ServerClient | undefined>;
  /** Resolves once a sign-in link in the page's URL has been used, or is waiting for the user. */
  pendingLink?: Promise<void>;
  load(): Promise<ServerClient>;
}
