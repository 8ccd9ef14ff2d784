import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startBridge } from '../../../../src/server/connectors/imperal/bridge.ts';
import { parseRefresh, toDescription } from '../../../../src/server/connectors/imperal/description.ts';
import { announceResult } from '../../../../src/server/connectors/imperal/events.ts';
import { findIcons } from '../../../../src/server/connectors/imperal/icons.ts';
import { readActionResult } from '../../../../src/server/connectors/imperal/results.ts';
import { startTestServer } from '../../harness.ts';
import { copyNotes, startNotes } from './helpers.ts';
import { NOTES, PYTHONS, STAND_IN } from './pythons.ts';
import { describeExtension } from './stand-in-notes.mjs';

const poll = (read) => expect.poll(read, { timeout: 30_000 });

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

async function readRefusal(python, path) {
  const server = await startTestServer({ allowsPrograms: true, python });
  const body = { name: 'notes', kind: 'imperal', path };
  return (await server.request('POST', '/connectors', { token: server.ownerToken, body })).body.error;
}

describe.each(PYTHONS)("an Imperal extension's process, on %s", (_name, python) => {
  test('it survives an exception, is restarted after a crash up to a limit, and ends with the server', async () => {
    const { server, connector, ada } = await startNotes(python);
    const first = await ada.act('pid');
    expect((await ada.attempt('raise')).error.message).toBe('ZeroDivisionError: division by zero');
    expect((await ada.attempt('cancelled')).error.message).toBe('CancelledError: not needed');
    expect(await ada.act('pid')).toBe(first);
    expect((await connector.read()).status).toBe('ok');

    for (let crash = 0; crash < 5; crash++)
      expect((await ada.attempt('crash')).error.message).toBe('The program exited with status 3.');
    expect((await ada.attempt('pid')).error.message).toContain('keeps failing');
    expect((await connector.read()).status).toBe('failing');
    server.clock.advance(60_000);
    const last = await ada.act('pid');
    expect(last).not.toBe(first);
    await server.restart();
    await poll(() => isRunning(last)).toBe(false);
  });

  test('code that has changed on disk is described again when it next starts', async () => {
    const { server, connector, ada, folder } = await startNotes(python);
    const readDefinition = async () =>
      Buffer.from((await connector.readBundle()).files.get('connector.json')).toString();
    const before = await readDefinition();
    writeFileSync(join(folder, 'version'), '1.0.1');
    await server.restart();
    await ada.act('pid');
    await poll(readDefinition).not.toBe(before);
  });

  test('a handler that waits is cancelled alone, and one that blocks ends the process', async () => {
    const [exits, lines] = [[], []];
    const bridge = startBridge({
      python,
      folder: copyNotes(),
      command: 'serve',
      log: (line) => lines.push(line),
      onExit: ({ code }) => exits.push(code),
    });
    onTestFinished(bridge.stop);
    await bridge.ready;
    function act(action) {
      const controller = new AbortController();
      const scope = { user: { id: 'ada', name: 'Ada', role: 'member' } };
      const outcome = bridge.run(
        { kind: 'function', name: 'act', params: { action } },
        scope,
        controller.signal,
      );
      return { outcome, abort: () => controller.abort() };
    }
    const [cancelled, other] = [act('wait'), act('wait')];
    cancelled.abort();
    await expect(cancelled.outcome).rejects.toMatchObject({ code: 'timeout' });
    await act('release').outcome;
    expect((await other.outcome).value.data).toBe('ada');

    const blocking = act('block');
    await poll(() => lines).toContain('blocking');
    const behind = act('pid');
    blocking.abort();
    await expect(blocking.outcome).rejects.toMatchObject({ code: 'timeout' });
    await expect(behind.outcome).rejects.toMatchObject({ code: 'hung' });
    expect(exits).toEqual(['hung']);
  });

  test('a missing dependency is named, with the command that installs it', async () => {
    const folder = copyNotes({ 'main.py': 'import no_such_module\n', 'requirements.txt': '' });
    expect(await readRefusal(python, folder)).toContain(
      `imports "no_such_module", which "${python}" does not have. Install its dependencies with: ${python} -m pip install -r`,
    );
  });
});

test.each([
  [
    { type: 'failed', problem: { kind: 'old_python', detail: '3.9' } },
    /needs Python 3\.11 or newer.* is 3\.9.*DESKSHOP_PYTHON/,
  ],
  [
    { type: 'failed', problem: { kind: 'missing_sdk', detail: '' } },
    /DESKSHOP_PYTHON.*-m pip install "imperal-sdk/,
  ],
  [{ type: 'ready', extension: {} }, /something unexpected, at "extension\.sdkVersion"/],
])('a bridge that starts with %j is refused', async (message, expected) => {
  expect(await readRefusal(STAND_IN, copyNotes({ 'first-message.json': JSON.stringify(message) }))).toMatch(
    expected,
  );
});

test('a missing Python or folder says how to fix it, and an untested SDK gets a warning', async () => {
  const folder = copyNotes();
  expect(await readRefusal(join(folder, 'python'), folder)).toMatch(
    /Install Python 3\.11.*pip install.*DESKSHOP_PYTHON/,
  );
  expect(await readRefusal(STAND_IN, join(folder, 'other'))).toContain('There is no folder');
  const { readServerLog } = await startNotes(STAND_IN, { files: { 'sdk-version': '6.0.0' } });
  expect(await readServerLog()).toContain('version 6.0.0, and Deskshop was tested with 5.11');
});

test.each([
  ['manual', [], 0],
  ['on_event:a.b, c,', ['a.b', 'c'], 0],
  ['30s', [], 30],
  ['interval:2m', [], 120],
  ['interval:1', [], 5],
])('refresh="%s" is read', (refresh, events, intervalSeconds) => {
  expect(parseRefresh(refresh)).toEqual({ events, intervalSeconds });
});

test('icons are found under old and new names, and any answer can be read', async () => {
  const icons = await findIcons([
    { icon: 'AlertCircle' },
    { type: 'Icon', props: { name: 'circle-alert' } },
    { icon: 'constructor' },
    { icon: '🔖' },
  ]);
  expect(icons).toEqual({
    AlertCircle: expect.stringContaining('<circle'),
    'circle-alert': icons.AlertCircle,
  });
  const bareNode = { type: 'Text', props: {} };
  expect(readActionResult({ value: bareNode }).ui).toBe(bareNode);
  const value = fc.oneof(
    fc.jsonValue(),
    fc.record({ status: fc.constantFrom('success', 'error'), error: fc.string(), data: fc.jsonValue() }),
  );
  fc.assert(
    fc.property(value, (answer) => {
      expect(readActionResult({ value: answer }).result.ok).toBe(answer?.status !== 'error');
    }),
    { seed: 1 },
  );
});

test('an extension with no panel has no view, and its icon cannot be a file outside its folder', async () => {
  const extension = { ...describeExtension(), panels: [], icon: join(NOTES, 'icon.svg') };
  const { views, files } = await toDescription(extension, copyNotes());
  expect([views, files.size]).toEqual([[], 0]);
});

test('a function whose event cannot be kept has still succeeded, and the user is told', async () => {
  const notifications = [];
  const scope = {
    extension: { ...describeExtension(), skeletons: [], subscriptions: ['notes.added'] },
    depth: 0,
    progress: {},
    emit() {},
    addTask: () => Promise.reject(new Error('It is too large.')),
    notify: async (text) => notifications.push(text),
  };
  await announceResult(scope, 'add_note', { result: { ok: true, data: null } });
  expect(notifications).toEqual(['The handlers of "added" did not run. It is too large.']);
});
