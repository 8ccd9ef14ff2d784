// @vitest-environment happy-dom
/** @jsxImportSource preact */
import { signal } from '@preact/signals';
import { render } from 'preact';
import { expect, test, vi } from 'vitest';
import { InstanceView } from '../../src/desktop/instance-view.tsx';

function setUp() {
  const root = document.body.appendChild(document.createElement('div'));
  const runs = [];
  const start = (container) => {
    const run = { container, state: signal({ status: 'loading' }), denied: signal([]), retry: vi.fn() };
    const stopped = new Promise((resolve) => Object.assign(run, { finishTeardown: resolve }));
    runs.push(Object.assign(run, { stop: vi.fn(() => stopped) }));
    return run;
  };
  const show = (props) =>
    render(<InstanceView desktop={{ registry: {} }} slug="note" start={start} {...props} />, root);
  return { root, runs, show };
}

test('keeps the container until the teardown is over, and only then starts again', async () => {
  const { runs, show } = setUp();
  const onStopped = vi.fn();
  show();
  await vi.waitFor(() => expect(runs).toHaveLength(1));

  show({ stopped: true, onStopped });
  show({ stopped: false });
  await new Promise(setImmediate);
  expect(runs).toHaveLength(1);
  expect(runs[0].container.isConnected).toBe(true);

  runs[0].finishTeardown();
  await vi.waitFor(() => expect(runs).toHaveLength(2));
  expect(runs[0].container.isConnected).toBe(false);
  expect(runs[0].stop).toHaveBeenCalledOnce();
  expect(onStopped).not.toHaveBeenCalled();

  show({ stopped: true, onStopped });
  runs[1].finishTeardown();
  await vi.waitFor(() => expect(onStopped).toHaveBeenCalledOnce());
});

test('shows the cause of a failure as text, with Retry', async () => {
  const { root, runs, show } = setUp();
  show();
  await vi.waitFor(() => expect(runs).toHaveLength(1));
  runs[0].state.value = { status: 'failed', code: 'script_error', message: '<img src=x> broke' };
  await vi.waitFor(() => expect(root.textContent).toContain('<img src=x> broke'));
  root.querySelector('button').click();
  expect(runs[0].retry).toHaveBeenCalledOnce();
});

test('offers no Retry in safe mode, where nothing can start', async () => {
  const { root, runs, show } = setUp();
  show({ desktop: { registry: { safe: true } } });
  await vi.waitFor(() => expect(runs).toHaveLength(1));
  runs[0].state.value = { status: 'failed', code: 'not_available', message: 'Not started in safe mode.' };
  await vi.waitFor(() => expect(root.textContent).toContain('safe mode'));
  expect(root.querySelector('button')).toBeNull();
});
