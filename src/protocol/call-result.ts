import { DeskshopError, type ErrorCode } from '../common/errors.ts';
import type { Json } from '../common/json.ts';
import type { CallResult } from './connectors.ts';

/** Returns the data of a connector's result, or throws its error. */
export function unwrapResult(result: CallResult): Json {
  if (result.ok) return result.data;
  throw new DeskshopError(result.error.code as ErrorCode, result.error.message);
}
