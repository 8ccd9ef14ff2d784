import { isOrigin } from '../bundle/permissions.ts';

/** Without `allow-same-origin`, `allow-popups` or any leave to navigate the page. */
export const SANDBOX = 'allow-scripts allow-forms allow-modals allow-downloads';

/** A frame may run and show whatever it makes itself, and reach only the granted origins. */
export function policyFor(granted: readonly string[]): string {
  const origins = granted.filter(isOrigin).join(' ');
  return [
    `default-src 'unsafe-inline' 'unsafe-eval' blob: data: ${origins}`,
    `frame-src ${origins || "'none'"}`,
    `worker-src blob: data:`,
    `object-src 'none'`,
    `form-action 'none'`,
  ].join(';');
}
