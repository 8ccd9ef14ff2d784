import { DeskshopError } from '../../common/errors.ts';

export function createNoServerError(): DeskshopError {
  return new DeskshopError('not_available', 'This needs a Deskshop server, and this desktop has none.');
}
