// @vitest-environment happy-dom
import { expect, onTestFinished, test, vi } from 'vitest';
import { createReceiver } from '../../../src/registry/run/receiver.ts';
import { createManifest } from '../../services/rig.ts';

/** A focused frame of 200 by 100 px, in which the user has just pressed something. */
function setUp() {
  const container = document.body.appendChild(document.createElement('button'));
  container.getBoundingClientRect = () => ({ left: 500, top: 300, width: 200, height: 100 });
  container.focus();
  const userActivation = { isActive: true };
  vi.stubGlobal('navigator', { userActivation });
  vi.useFakeTimers();
  onTestFinished(() => {
    vi.unstubAllGlobals();
    vi.useRealTimers();
  });
  const onMenu = vi.fn();
  const caller = { manifest: createManifest('note'), channel: () => ({}), activity: { inputAt: 0 } };
  const receive = createReceiver({
    runtime: { host: { active: {} } },
    options: { container, onMenu },
    caller,
    space: { onChange() {} },
  });
  const ask = ({ x = 10, pressed = true } = {}) => receive({ type: 'menu', x, y: 20 }, pressed);
  return { container, userActivation, onMenu, ask, caller, receive };
}

test("a frame's menu opens at its point of the page, but only a few times in a row", () => {
  const { onMenu, ask } = setUp();
  for (let count = 0; count < 20; count++) ask();
  expect(onMenu.mock.calls).toEqual(Array(4).fill([{ x: 510, y: 320 }]));
});

test('a frame gets no menu outside itself, without a press, or without the focus', async () => {
  const { container, userActivation, onMenu, ask } = setUp();
  for (const x of [-1, 201, Number.NaN]) ask({ x });
  ask({ pressed: false });
  userActivation.isActive = false;
  ask();
  await vi.runAllTimersAsync();
  userActivation.isActive = true;
  container.blur();
  ask();
  await vi.runAllTimersAsync();
  expect(onMenu).not.toHaveBeenCalled();
});

test('a frame that takes the focus has had no input until it is pressed', () => {
  const { caller, receive } = setUp();
  vi.advanceTimersByTime(1);
  receive({ type: 'activate' }, false);
  expect(caller.activity.inputAt).toBe(0);
  receive({ type: 'activate' }, true);
  expect(caller.activity.inputAt).toBeGreaterThan(0);
});

test('a request that arrives just before the focus does still counts', async () => {
  const { container, onMenu, ask } = setUp();
  container.blur();
  ask();
  container.focus();
  await vi.runAllTimersAsync();
  expect(onMenu).toHaveBeenCalledOnce();
});
