// What the benchmark needs of a sync server, so that the same code measures Deskshop and CouchDB.
import { Client, type Dispatcher } from 'undici';
import { errorMessage } from '../../../src/common/errors.ts';

export type RecordText = [key: string, text: string];

export interface Device {
  /** Resolves once the server has acknowledged the records, which replace those that this device has seen. */
  write(records: RecordText[]): Promise<void>;
  /** Reads what came after its cursor, and returns how many records that was. */
  pull(): Promise<number>;
  /** Resolves once it is connected and up to date. It then calls `onText` for each write that reaches it. */
  listen(onText: (text: string) => void): Promise<void>;
  /** Drops its connections, and keeps its cursor. */
  disconnect(): Promise<void>;
}

export interface Peer {
  /** Returns a new device of the account with that number. */
  createDevice(account: number): Device;
}

export interface JsonClient {
  send<Reply>(method: Dispatcher.HttpMethod, path: string, body?: unknown): Promise<Reply>;
  disconnect(): Promise<void>;
}

/** Sends requests over one connection, which it opens when it is needed. */
export function createJsonClient(origin: string, authentication: Record<string, string>): JsonClient {
  const headers = { ...authentication, 'content-type': 'application/json', accept: 'application/json' };
  let client: Client | undefined;
  return {
    async send(method, path, body) {
      client ??= new Client(origin);
      const reply = await client
        .request({ method, path, headers, body: JSON.stringify(body) })
        .catch((error: unknown) => {
          throw new Error(`${method} ${path} failed: ${errorMessage(error)}`);
        });
      const text = await reply.body.text();
      if (reply.statusCode >= 300) throw new Error(`${method} ${path} gave ${reply.statusCode}: ${text}`);
      return JSON.parse(text || 'null');
    },
    async disconnect() {
      const open = client;
      client = undefined;
      await open?.close();
    },
  };
}
