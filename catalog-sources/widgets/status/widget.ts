import type { PortableMount } from 'deskshop';
import { openAddressSettings } from './address-settings.ts';
import { createChecker, type Result, readServices, type Service } from './check.ts';
import {
  createButton,
  createElement,
  createEmpty,
  createError,
  createLoading,
  createStaleLine,
  updateContent,
} from './elements.ts';
import { readChecks, recordResult, removeExpiredHistory } from './history.ts';
import { createPoller } from './poller.ts';
import { createRow, createSummary, type Row } from './rows.ts';
import { openStore } from './storage.ts';

const DEFAULT_INTERVAL_MS = 60_000;

const mount: PortableMount = (container, ctx) => {
  const notice = createElement('div', { class: 'state' });
  const header = createElement('div', { class: 'summary', role: 'status' });
  const list = createElement('ul');
  const footer = createElement('div', { class: 'footer' });
  const face = createElement('div', { class: 'face' }, header, list, footer);
  const root = container.appendChild(createElement('div', { class: 'deskshop-status' }, notice, face));

  const store = openStore(ctx);
  const check = createChecker(ctx);
  const settings = openAddressSettings(ctx, store, {
    question: 'The addresses of your services, separated by spaces',
    toSettings: (urls) => ({ services: urls.map((url) => ({ url })) }),
    onChange: applySettings,
  });
  const getInterval = () => Number(settings.get().interval) || DEFAULT_INTERVAL_MS;
  const poller = createPoller(ctx, () => (entries.length > 0 ? getInterval() : undefined), checkAll);
  let entries: { service: Service; row: Row; lastCheck?: number }[] = [];
  const results = new Map<string, Result>();
  /** When a check last said something about a service. */
  let checkedAt = 0;

  const listResults = () => entries.map(({ service }) => results.get(service.id));

  /** Returns the reason, if not one service could be checked. */
  function getCommonProblem(): string | undefined {
    const all = listResults();
    return all.every((result) => result?.state === 'unknown') ? all[0]?.reason : undefined;
  }

  function createState(hasHistory: boolean): HTMLElement | undefined {
    if (entries.length === 0) {
      const add = createButton('Add services', settings.open, 'pill primary');
      return createEmpty('See whether your services are up, and how fast.', add);
    }
    if (hasHistory) return undefined;
    const problem = getCommonProblem();
    if (problem)
      return createError(
        problem,
        createButton('Retry', poller.restart),
        createButton('Settings', settings.open),
      );
    return listResults().some(Boolean) ? undefined : createLoading();
  }

  /** Drawing every row for every result would be slow with many services, so `onlyId` can name one. */
  function draw(onlyId?: string): void {
    const now = Date.now();
    for (const entry of entries) {
      const { id } = entry.service;
      if (onlyId && onlyId !== id) continue;
      const checks = readChecks(store, id, now).filter(([time]) => time <= now);
      entry.lastCheck = checks.at(-1)?.[0];
      entry.row.update(results.get(id), checks);
    }
    const lastCheck = Math.max(0, ...entries.map((entry) => entry.lastCheck ?? 0));
    const state = createState(lastCheck > 0);
    updateContent(notice, state);
    face.hidden = state !== undefined;
    updateContent(header, ...createSummary(listResults()));
    sortRows();
    const problem = getCommonProblem();
    const isReachableOnly = listResults().some((result) => result?.status === 0);
    updateContent(
      footer,
      problem
        ? createStaleLine(Math.max(checkedAt, lastCheck), problem)
        : isReachableOnly &&
            createElement(
              'p',
              { dir: 'auto' },
              'Reachability only',
              createElement('span', {}, ': seeing errors needs a server.'),
            ),
    );
  }

  /** Puts what is down first, where a small card shows it. */
  function sortRows(): void {
    const isDown = ({ service }: { service: Service }) => Number(results.get(service.id)?.state === 'down');
    const rows = entries.toSorted((a, b) => isDown(b) - isDown(a)).map(({ row }) => row.element);
    if (rows.length === list.children.length && rows.every((row, index) => row === list.children[index]))
      return;
    const focused = list.querySelector<HTMLElement>(':focus');
    list.replaceChildren(...rows);
    focused?.focus();
  }

  function send(output: string): void {
    if (!listResults().some((result) => result && result.state !== 'unknown')) return;
    if (output === 'down') {
      ctx.ports?.emit('down', listResults().filter((result) => result?.state === 'down').length);
      return;
    }
    const points = entries.flatMap(({ service }) => {
      const { state, durationMs } = results.get(service.id) ?? {};
      return state === 'down' || durationMs === undefined ? [] : { x: service.name, y: durationMs };
    });
    ctx.ports?.emit('times', { id: ctx.cardId, label: 'Response times', unit: 'ms', points });
  }

  async function checkAll(signal: AbortSignal): Promise<void> {
    if (entries.length === 0) return;
    // After a long time out of view, the last results say nothing about the present.
    if (checkedAt > 0 && !getCommonProblem() && Date.now() - checkedAt > 2 * getInterval()) {
      results.clear();
      draw();
    }
    const services = new Map(entries.map(({ service }) => [service.id, service]));
    await Promise.all(
      [...services.values()].map(async (service) => {
        const result = await check(service, signal);
        if (signal.aborted) return;
        results.set(service.id, result);
        if (result.state !== 'unknown') checkedAt = Date.now();
        recordResult(store, service.id, result, Date.now());
        draw(service.id);
      }),
    );
    if (signal.aborted) return;
    removeExpiredHistory(store, Date.now());
    for (const output of ['down', 'times']) send(output);
  }

  function applySettings(): void {
    entries = readServices(settings.get().services).map((service) => ({ service, row: createRow(service) }));
    for (const id of results.keys())
      if (!entries.some(({ service }) => service.id === id)) results.delete(id);
    draw();
    poller.restart();
  }

  const teardowns = [
    settings.stop,
    poller.stop,
    ctx.storage.onChange?.((key) => draw(key.split(':')[1])),
    ctx.ports?.onWire(send),
  ];
  applySettings();

  return () => {
    for (const teardown of teardowns) teardown?.();
    root.remove();
  };
};

window.desktopModeWidgets ??= {};
window.desktopModeWidgets['odd/status'] = mount;
