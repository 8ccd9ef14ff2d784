// @vitest-environment happy-dom
/** @jsxImportSource preact */
import { render } from 'preact';
import { act } from 'preact/test-utils';
import { expect, onTestFinished, test, vi } from 'vitest';
import { AddDeviceDialog } from '../../../src/desktop/account/add-device-dialog.tsx';
import { createFakes } from './fakes.ts';

const MINUTE_MS = 60_000;

test.each([0, 60, -60])(
  'replaces each code after ten minutes, with a clock that is %i minutes off',
  async (skew) => {
    vi.useFakeTimers();
    const root = document.body.appendChild(document.createElement('div'));
    onTestFinished(() => {
      render(null, root);
      vi.useRealTimers();
    });
    const wait = async (ms) => {
      await act(() => vi.advanceTimersByTimeAsync(ms));
      await act(() => vi.advanceTimersByTimeAsync(0));
    };
    let code = 111110;
    const devices = [{ id: '1', name: 'Laptop' }];
    const routes = {
      'GET /devices': () => ({ devices: [...devices] }),
      'GET /pair/refresh': () => ({
        code: String(++code),
        expiresAt: new Date(Date.now() + (10 + skew) * MINUTE_MS).toISOString(),
        url: `http://desk.example/#pair=${code}`,
      }),
    };
    await act(() => render(<AddDeviceDialog {...createFakes({ routes })} onClose={() => {}} />, root));
    await wait(0);
    expect(root.textContent).toMatch(/open http:\/\/desk\.example on it.*111111.*10:00/);
    await wait(9.5 * MINUTE_MS);
    expect(root.textContent).toMatch(/111111.*0:30/);
    await wait(0.5 * MINUTE_MS);
    expect(root.textContent).toContain('111112');

    devices.push({ id: '2', name: 'Phone' });
    await wait(2000);
    expect(root.querySelector('[role="status"]').textContent).toContain('Phone has joined.');
    await wait(20 * MINUTE_MS);
    expect(code).toBe(111112);
  },
);
