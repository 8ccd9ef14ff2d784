import type { ErrorCode } from '../../common/errors.ts';
import type { FetchReply } from '../../protocol/fetch.ts';

const BODILESS_STATUSES = [204, 205, 304];

/** `fetch` rejects with a `TypeError`, and code that is written for it tests for one. */
export function fetchError(code: ErrorCode, message: string): TypeError {
  return Object.assign(new TypeError(message), { code });
}

/** Returns a `Response` that also has the members which its constructor cannot set. */
export function createResponse(reply: Omit<FetchReply, 'body'>, body: BodyInit): Response {
  const { url, redirected, status, statusText, headers } = reply;
  function complete(response: Response): Response {
    const clone = (): Response => complete(Response.prototype.clone.call(response));
    for (const [name, value] of Object.entries({ url, redirected, status, statusText, clone }))
      Object.defineProperty(response, name, { value });
    return response;
  }
  // Some servers use a status that the constructor refuses, such as 999.
  const init = { status: status >= 200 && status < 600 ? status : 599, headers };
  return complete(new Response(BODILESS_STATUSES.includes(status) ? null : body, init));
}
