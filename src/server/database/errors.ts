import { DeskshopError } from '../../common/errors.ts';

const SQLITE = {
  busy: 5,
  ioError: 10,
  corrupt: 11,
  full: 13,
  notADatabase: 26,
  primaryKey: 1555,
  unique: 2067,
};
const POSTGRES = { unique: '23505', diskFull: '53100', badCharacter: '22021' };

/** PostgreSQL's codes for a failed connection, a shutdown, too many clients or a deadlock, and the network's codes. */
const UNAVAILABLE_CODE =
  /^(08...|57P0.|25P03|53300|40P01|55000|3D000|ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|EHOSTUNREACH|ENETUNREACH|ENOTFOUND|EAI_AGAIN)$/;
/** `pg` and Kysely give these failures no code. */
const UNAVAILABLE_MESSAGE =
  /^(Connection terminated|Client has encountered a connection error|Client was closed|timeout exceeded when trying to connect|timeout expired|Query read timeout|Postgres connection has been discarded|driver has already been destroyed)/;

/** `errcode` is SQLite's extended code, whose low byte is the primary one. */
function readCodes(error: unknown): { code: string; errcode: number; message: string } {
  const { code = '', errcode = 0, message = '' } = Object(error);
  return { code: String(code), errcode: Number(errcode), message: String(message) };
}

export function isUniqueViolation(error: unknown): boolean {
  const { code, errcode } = readCodes(error);
  return code === POSTGRES.unique || errcode === SQLITE.unique || errcode === SQLITE.primaryKey;
}

export function isBusy(error: unknown): boolean {
  return (readCodes(error).errcode & 0xff) === SQLITE.busy;
}

export function isDamaged(error: unknown): boolean {
  return [SQLITE.corrupt, SQLITE.notADatabase].includes(readCodes(error).errcode & 0xff);
}

/** Returns what to tell a client about a database failure that is not a bug, or `undefined` for any other. */
export function explainDatabaseError(error: unknown): DeskshopError | undefined {
  const { code, errcode, message } = readCodes(error);
  const options = { cause: error };
  // SQLite reports a disk quota, or a log that cannot grow, as an I/O error.
  if (
    [SQLITE.full, SQLITE.ioError].includes(errcode & 0xff) ||
    [POSTGRES.diskFull, 'ENOSPC'].includes(code)
  ) {
    return new DeskshopError(
      'storage_failed',
      "The server's disk is full or cannot be written, so nothing was saved. Ask its administrator to free some space, then try again.",
      options,
    );
  }
  if (isBusy(error) || UNAVAILABLE_CODE.test(code) || UNAVAILABLE_MESSAGE.test(message)) {
    return new DeskshopError(
      'not_available',
      'The server cannot reach its database. Try again shortly, and tell its administrator if this goes on.',
      options,
    );
  }
  if (code === POSTGRES.badCharacter) {
    return new DeskshopError('invalid_arguments', 'The request has a NUL character. Remove it.', options);
  }
  return undefined;
}
