// The state of an extension's window, and what its actions do.
import { signal } from '@preact/signals';
import type { Json } from '../../../common/json.ts';
import type { CallParams, CallResult, ConnectorEvent } from '../../../protocol/connectors.ts';
import {
  type Drawing,
  matchesEvent,
  PROGRESS_EVENT,
  REFRESH_EVENT,
  type ResultData,
  type WindowData,
} from '../../../protocol/imperal.ts';
import type { Guest } from '../../../sandbox/guest/guest.ts';
import type { ConnectorClient } from '../views/client.ts';
import { Panel } from './panel.ts';
import { type Props, toNumber, toRecord, toText } from './tree.ts';

const PANEL_PREFIX = '__panel__';
export const FUNCTIONS_TAB = ':functions';
export type Slot = 'left' | 'center' | 'right';

type Overlay =
  | { kind: 'send'; message: string }
  | { kind: 'secrets' }
  | { kind: 'data'; title: string; result: CallResult };

export interface ActionOptions {
  /** Added to the action's own. */
  params?: CallParams;
  /** A question to ask first. */
  confirm?: Json;
  /** The panel in which the user did it. */
  from?: Panel;
  /** True if a field or the end of a list caused it, so that the user has not asked to go anywhere. */
  isInPlace?: boolean;
  /** Gets the message instead of a toast. */
  onError?(message: string): void;
}

/** The SDK's secrets panel is seldom needed, so it gets a tab instead of a column. */
export function getSlot({ info: { id, slot } }: Panel): Slot {
  return id !== 'secrets' && (slot === 'left' || slot === 'right') ? slot : 'center';
}

export class Controller {
  readonly guest: Guest;
  readonly client: ConnectorClient;
  readonly data: WindowData;
  readonly panels: Panel[];
  /** The tabs that have been shown, the latest first. */
  readonly history = signal<string[]>([]);
  readonly overlay = signal<Overlay | undefined>(undefined);
  /** It is not an overlay, because a result that replaced it would leave its action waiting forever. */
  readonly question = signal<{ message: string; answer(isConfirmed: boolean): void } | undefined>(undefined);
  /** The UI that came with the latest result of a function. */
  readonly resultUi = signal<{ id: number; title: string; drawing: Drawing } | undefined>(undefined);
  readonly message = signal<{ text: string; variant: 'success' | 'error' } | undefined>(undefined);
  readonly progress = signal<{ percent: number; message: string } | undefined>(undefined);
  private resultCount = 0;

  constructor(guest: Guest, client: ConnectorClient) {
    this.guest = guest;
    this.client = client;
    this.data = client.definition.viewData as WindowData;
    this.panels = this.data.panels.map(
      (info) => new Panel(info, client, (action) => void this.runAutoAction(action)),
    );
    const hasSide = this.panels.some((panel) => getSlot(panel) !== 'center');
    const opened = this.panels.filter((panel) => !hasSide || !this.isOpenedByAction(panel));
    for (const panel of opened) void panel.open();
    const first =
      opened.find((panel) => getSlot(panel) === 'left') ?? opened.find(({ info }) => info.id !== 'secrets');
    this.history.value = [first?.info.id ?? FUNCTIONS_TAB];
  }

  isOpenedByAction(panel: Panel): boolean {
    return getSlot(panel) === 'center' && (panel.info.isOverlay || panel.info.slot === 'overlay');
  }

  /** Keeps the panels up to date until the returned function is called. */
  listen(): () => void {
    const timers = this.panels
      .filter(({ info }) => info.intervalSeconds > 0)
      .map((panel) =>
        setInterval(() => document.hidden || panel.refresh(), panel.info.intervalSeconds * 1000),
      );
    const stops = [
      this.client.onEvent((event) => this.onEvent(event)),
      this.client.onMissed(() => this.refresh(null)),
    ];
    return () => {
      for (const timer of timers) clearInterval(timer);
      for (const stop of stops) stop();
    };
  }

  showTab(id: string): void {
    this.history.value = [id, ...this.history.value.filter((other) => other !== id)];
  }

  closePanel(panel: Panel): void {
    panel.close();
    this.history.value = this.history.value.filter((id) => id !== panel.info.id);
  }

  /** Resolves to true if the action succeeded, once the panels show its effect. */
  async run(value: Json | undefined, options: ActionOptions = {}): Promise<boolean> {
    const action: Props = typeof value === 'string' ? { action: 'call', function: value } : toRecord(value);
    const name = action.action === 'call' ? this.readFunctionName(action) : undefined;
    // The desktop asks before a destructive function, and once is enough.
    const isDestructive = name !== undefined && this.describe(name).effect === 'destructive';
    const question = !isDestructive && (options.confirm || action.confirm);
    if (question && !(await this.ask(question === true ? 'Are you sure?' : toText(question)))) return false;
    if (name !== undefined)
      return this.call(name, { ...toRecord(action.params), ...options.params }, options);
    if (action.action === 'navigate') return this.navigate(toText(action.path), options);
    if (action.action === 'open') return this.navigate(toText(action.url), options);
    if (action.action !== 'send')
      return this.fail(`Deskshop does not know the action "${toText(action.action)}".`, options);
    this.overlay.value = { kind: 'send', message: toText(action.message) };
    return true;
  }

  /** Calls a function, and shows the UI that it returns. */
  async callFunction(name: string, params: CallParams): Promise<CallResult> {
    const result = await this.client.call(name, params);
    const drawing = result.viewData as ResultData | undefined;
    if (drawing?.ui)
      this.resultUi.value = { id: ++this.resultCount, title: this.describe(name).title, drawing };
    return result;
  }

  private readFunctionName(action: Props): string {
    const [name, prefix] = [toText(action.function), `${this.data.appId}.`];
    return name.startsWith(prefix) ? name.slice(prefix.length) : name;
  }

  private describe(name: string): { title: string; effect?: string } {
    return this.client.definition.functions.find((each) => each.name === name) ?? { title: name };
  }

  private onEvent({ name, data }: ConnectorEvent): void {
    const { panels, percent, message } = toRecord(data);
    if (name === PROGRESS_EVENT)
      this.progress.value = data ? { percent: toNumber(percent, 0), message: toText(message) } : undefined;
    else if (name === REFRESH_EVENT) {
      void this.refresh(Array.isArray(panels) ? panels.map(toText) : null);
    } else {
      for (const panel of this.panels)
        if (panel.info.events.some((pattern) => matchesEvent(this.data.appId, pattern, name)))
          void panel.refresh();
    }
  }

  private async refresh(ids: string[] | null): Promise<void> {
    const chosen = this.panels.filter(
      ({ info: { id } }) => !ids || ids.includes(id) || ids.includes(PANEL_PREFIX + id),
    );
    await Promise.all(chosen.map((panel) => panel.refresh()));
  }

  private ask(message: string): Promise<boolean> {
    return new Promise((answer) => {
      this.question.value = { message, answer };
    });
  }

  private fail(text: string, { onError }: ActionOptions): false {
    if (onError) onError(text);
    else this.message.value = { text, variant: 'error' };
    return false;
  }

  /** A panel may open another when it is first drawn. Nobody has clicked, so it may do nothing else. */
  private async runAutoAction(value: Json): Promise<void> {
    const action = toRecord(value);
    const name = this.readFunctionName(action);
    if (name.startsWith(PANEL_PREFIX)) await this.call(name, toRecord(action.params), {});
  }

  private async call(name: string, params: CallParams, options: ActionOptions): Promise<boolean> {
    if (name.startsWith(PANEL_PREFIX))
      return this.openPanel(name.slice(PANEL_PREFIX.length), params, options);
    const result = await this.callFunction(name, params);
    if (!result.ok)
      return result.error.code !== 'consent_declined' && this.fail(result.error.message, options);
    const { ui, panels = null } = (result.viewData ?? {}) as Partial<ResultData>;
    const { title, effect } = this.describe(name);
    // On Imperal the chat would show what a function has read.
    const hasData = Object.keys(Object(result.data)).length > 0;
    if (!ui && !panels && effect === 'read' && hasData) this.overlay.value = { kind: 'data', title, result };
    else if (!ui && result.summary) this.message.value = { text: result.summary, variant: 'success' };
    await this.refresh(panels);
    return true;
  }

  private async openPanel(id: string, params: CallParams, options: ActionOptions): Promise<boolean> {
    const panel = this.panels.find(({ info }) => info.id === id);
    if (!panel) return this.fail(`The extension has no panel "${id}".`, options);
    const { from } = options;
    // That is how a detail view's Back button is written.
    if (from && this.isOpenedByAction(from) && getSlot(panel) === 'left') this.closePanel(from);
    this.resultUi.value = undefined;
    this.showTab(id);
    await panel.open(params, options.isInPlace && from === panel);
    return !panel.error.value;
  }

  private async navigate(target: string, options: ActionOptions): Promise<boolean> {
    if (/^(https?|mailto|tel):/i.test(target)) {
      this.guest.frame.notify('open', { url: target });
      return true;
    }
    const [, appId, page = '', query = ''] = /^\/ext\/([^/?#]+)\/?([^?#]*)\??([^#]*)/.exec(target) ?? [];
    if (appId === this.data.appId && page === 'secrets') {
      this.overlay.value = { kind: 'secrets' };
      return true;
    }
    const main = this.panels.find(({ info }) => info.slot === 'center') ?? this.panels[0];
    const panel = page ? this.panels.find(({ info }) => info.id === page) : main;
    if (appId !== this.data.appId || !panel)
      return this.fail(`"${target}" is not a web address or one of this extension's panels.`, options);
    return this.openPanel(panel.info.id, Object.fromEntries(new URLSearchParams(query)), options);
  }
}
