import { tryOrUndefined } from '../../common/errors.ts';
import { decodeAs, decodeText, decodeUtf8 } from '../../common/text.ts';
import type { Limits } from '../config.ts';
import { parseJson } from '../http/body.ts';

/** Returns a body as JSON if it is that, whatever its type says, then as a form's fields, and else as text. */
export function parseBody(bytes: Uint8Array, contentType: string | undefined, limits: Limits): unknown {
  const charset = contentType?.match(/charset="?([\w-]+)/i)?.[1];
  const text = (charset && decodeAs(bytes, charset)) || (decodeText(bytes)?.text ?? decodeUtf8(bytes));
  // Text such as "1.10" is a version as often as a number, so it is left alone unless its type says JSON.
  const mayBeJson = /json/i.test(contentType ?? '') || /^\s*[[{]/.test(text);
  const json = mayBeJson ? tryOrUndefined(() => parseJson(Buffer.from(text), limits.jsonDepth)) : undefined;
  if (json !== undefined) return json;
  // curl calls any body a form, so plain text arrives under that type too.
  const isForm = /x-www-form-urlencoded/i.test(contentType ?? '') && /^[^\s=]+=/.test(text);
  return isForm ? Object.fromEntries(new URLSearchParams(text)) : text.trimEnd();
}
