/** One write of a transaction. An `undefined` value deletes the key. */
export type DatabaseWrite = [key: string, value: unknown];

/** Records by key. Every failure is a `DeskshopError` with `quota_exceeded` or `storage_failed`. */
export interface Database {
  /** False where the browser gives no storage, and records last only as long as the page. */
  readonly durable: boolean;
  get(key: string): Promise<unknown>;
  /** Every record whose key starts with `prefix`, in key order. */
  list(prefix: string): Promise<[key: string, value: unknown][]>;
  /** Applies all of the changes, or none. */
  write(changes: DatabaseWrite[]): Promise<void>;
  /** Reads `keys` and applies the changes made from their values, with no other write between. */
  update(keys: string[], change: (values: unknown[]) => DatabaseWrite[]): Promise<void>;
  close(): void;
}
