import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { DeskshopError } from '../../../src/common/errors.ts';
import { createHostRpc } from '../../../src/registry/run/rpc.ts';

const MAX_LENGTH = 12 * 2 ** 20;
const createJson = (length) => JSON.stringify('x'.repeat(length - 2));
const INVALID_VALUES = [
  ['too_large', createJson(MAX_LENGTH + 1)],
  ['invalid_arguments', '{"open":'],
];

beforeEach(() => void vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function connect() {
  const posted = [];
  const controller = new AbortController();
  const rpc = createHostRpc((message) => posted.push(message), controller.signal);
  const request = () => rpc.channel('calls').request('add', [1, 2], 1000);
  return { rpc, posted, controller, request };
}

describe('a request to the frame', () => {
  test('is settled by the reply with its id', async () => {
    const { rpc, posted, request } = connect();
    const [first, second] = [request(), request()];
    expect(posted[0]).toMatchObject({ type: 'request', name: 'calls.add', data: [1, 2] });
    rpc.receiveReply({ type: 'resolve', id: posted[1].id, json: '"second"' });
    rpc.receiveReply({ type: 'resolve', id: posted[0].id, json: '"first"' });
    expect([await first, await second]).toEqual(['first', 'second']);
    expect(vi.getTimerCount()).toBe(0);
  });

  test('times out, and a late reply is ignored', async () => {
    const { rpc, posted, request } = connect();
    const onSettled = vi.fn();
    request().then(onSettled, onSettled);
    await vi.advanceTimersByTimeAsync(999);
    expect(onSettled).not.toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(1);
    rpc.receiveReply({ type: 'resolve', id: posted[0].id, json: '3' });
    await vi.runAllTimersAsync();
    expect(onSettled.mock.calls).toMatchObject([[{ code: 'timeout' }]]);
  });

  test('is rejected when the frame is removed, and is not sent afterwards', async () => {
    const { posted, controller, request } = connect();
    const pending = [request(), request()];
    controller.abort();
    const results = await Promise.allSettled([...pending, request()]);
    expect(results.map(({ reason }) => reason.code)).toEqual(Array(3).fill('not_available'));
    expect(posted).toHaveLength(2);
    expect(vi.getTimerCount()).toBe(0);
  });

  test.each(INVALID_VALUES)('fails with %s if the reply is not an acceptable value', async (code, json) => {
    const { rpc, posted, request } = connect();
    const result = request();
    rpc.receiveReply({ type: 'resolve', id: posted[0].id, json });
    await expect(result).rejects.toMatchObject({ code });
  });

  test('truncates the code and the message of an error from the frame', async () => {
    const { rpc, posted, request } = connect();
    const result = request();
    rpc.receiveReply({ type: 'reject', id: posted[0].id, code: 'c'.repeat(99), message: 'm'.repeat(9999) });
    await expect(result).rejects.toMatchObject({ code: 'c'.repeat(60), message: 'm'.repeat(2000) });
  });
});

describe('a call from the frame', () => {
  test('may carry a value of exactly the maximum length, or no value', async () => {
    const { rpc, posted } = connect();
    await rpc.serveCall({ id: 1, json: createJson(MAX_LENGTH) }, (text) => text.length);
    await rpc.serveCall({ id: 2, json: '' }, (args) => typeof args);
    expect(posted).toEqual([
      { type: 'resolve', id: 1, value: MAX_LENGTH - 2 },
      { type: 'resolve', id: 2, value: 'undefined' },
    ]);
  });

  test.each(INVALID_VALUES)('is rejected with %s before its handler runs', async (code, json) => {
    const { rpc, posted } = connect();
    const handler = vi.fn();
    await rpc.serveCall({ id: 1, json }, handler);
    expect(posted).toMatchObject([{ type: 'reject', id: 1, code }]);
    expect(handler).not.toHaveBeenCalled();
  });

  test.each([
    ['not_found', new DeskshopError('not_found', 'No luck')],
    ['not_available', new Error('No luck')],
  ])('is rejected with %s when its handler throws', async (code, error) => {
    const { rpc, posted } = connect();
    await rpc.serveCall({ id: 1, json: '' }, () => Promise.reject(error));
    expect(posted).toEqual([{ type: 'reject', id: 1, code, message: 'No luck' }]);
  });
});
