import { DeskshopError, type ErrorCode } from '../../common/errors.ts';

/** Returns an error about an origin that needs a grant or an administrator's approval. */
export function originError(code: ErrorCode, origin: string, message: string): DeskshopError {
  return new DeskshopError(code, message, { cause: { origin } });
}

export function getErrorOrigin(error: DeskshopError): string | undefined {
  return Object(error.cause).origin;
}

const EXPLANATIONS: [code: RegExp, problem: string][] = [
  [/^(ENOTFOUND|EAI_)/, 'was not found. Check the address'],
  [/^ECONNREFUSED$/, 'refused the connection. Check that it is running, and its port'],
  [/^(EHOSTUNREACH|ENETUNREACH|EHOSTDOWN|ETIMEDOUT|UND_ERR_CONNECT_TIMEOUT)$/, 'cannot be reached'],
  [
    /^(ECONNRESET|EPIPE|UND_ERR_SOCKET|UND_ERR_RES_CONTENT_LENGTH)/,
    'closed the connection before it had answered',
  ],
  [/^CERT_HAS_EXPIRED$/, 'has an expired certificate'],
  [/^ERR_TLS_CERT_ALTNAME_INVALID$/, 'has a certificate for another name'],
  [
    /CERT|UNABLE_TO_VERIFY/,
    'has a certificate that the server does not trust. An administrator can add it with NODE_EXTRA_CA_CERTS',
  ],
  [/^(ERR_SSL|EPROTO)/, 'does not speak https on this port. Try http://'],
  [/^(Z_|ERR__ERROR|ERR_BROTLI)/, 'sent compressed data that is damaged'],
  [/^(HPE_|UND_ERR_HEADERS_OVERFLOW|HTTPParserError)/, 'did not answer in valid HTTP'],
];

/** Explains a failed connection. The system's own message is left out, because it may quote the request. */
export function explainFailure(error: unknown, host: string): DeskshopError {
  if (error instanceof DeskshopError) return error;
  const code = String(Object(error).code ?? Object(error).name);
  if (code === 'UND_ERR_INVALID_ARG')
    return new DeskshopError('invalid_arguments', `The request to ${host} has a header that is not valid.`);
  const problem = EXPLANATIONS.find(([pattern]) => pattern.test(code))?.[1] ?? `could not be read (${code})`;
  return new DeskshopError('request_failed', `${host} ${problem}.`);
}
