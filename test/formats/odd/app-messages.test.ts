import { expect, test, vi } from 'vitest';
import { createShell } from '../../../src/formats/odd/app-messages.ts';
import { createGuestRpc } from '../../../src/sandbox/guest/rpc.ts';

function setUp(permissions = []) {
  const guest = {
    manifest: { permissions },
    ctx: { toast: vi.fn(), events: { subscribe: vi.fn(), publish: vi.fn(async () => {}) } },
    ...createGuestRpc(vi.fn()),
    report: vi.fn(),
  };
  const post = vi.fn();
  return { guest, post, receive: createShell(guest, post) };
}

test("without the permission, an app's events reach only itself", () => {
  const { guest, post, receive } = setUp();
  receive({ type: 'odd.apps:emit', event: 'unsubscribed' });
  receive({ type: 'odd.apps:subscribe', event: 'saved' });
  receive({ type: 'odd.apps:emit', event: 'saved', data: 3 });
  expect(post.mock.calls).toEqual([[{ type: 'odd.apps:event', event: 'saved', data: 3 }]]);
  expect(guest.ctx.events.publish).not.toHaveBeenCalled();
});

test('with it they are broadcast, and a second subscription adds nothing', () => {
  const { guest, receive } = setUp(['events']);
  receive({ type: 'odd.apps:subscribe', event: 'saved' });
  receive({ type: 'odd.apps:subscribe', event: 'saved' });
  receive({ type: 'odd.apps:emit', event: 'saved', data: 3 });
  expect(guest.ctx.events.subscribe).toHaveBeenCalledOnce();
  expect(guest.ctx.events.publish).toHaveBeenCalledWith('saved', 3);
});

test('errors are logged, queries are rejected, and anything else is ignored', () => {
  const { guest, post, receive } = setUp();
  for (const message of [null, 'text', { type: 'other' }]) receive(message);
  receive({ type: 'odd.apps:error', message: 'Boom' });
  receive({ type: 'odd.apps:query', id: 'q1' });
  expect(guest.report.mock.calls).toMatchObject([[{ message: 'Boom' }]]);
  expect(post.mock.calls).toEqual([[{ type: 'odd.apps:query-error', id: 'q1', status: 501 }]]);
});
