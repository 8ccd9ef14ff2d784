/** One write of a transaction. An `undefined` value deletes the key. */
export type DatabaseWrite = [key: string, value: unknown];

/** Records by key. Every failure is a `DeskshopError` with `quota_exceeded` or `storage_failed`. */
export interface Database {
  /** False if the browser provides no storage, in which case records are lost when the page closes. */
  readonly durable: boolean;
  get(key: string): Promise<unknown>;
  /** Returns every record whose key starts with `prefix`, in key order. */
  list(prefix: string): Promise<[key: string, value: unknown][]>;
  /** Applies all of the writes, or none. */
  write(writes: DatabaseWrite[]): Promise<void>;
  /** Reads `keys` and applies the writes that `getWrites` returns for their values, in one transaction. */
  update(keys: string[], getWrites: (values: unknown[]) => DatabaseWrite[]): Promise<void>;
  close(): void;
}
