import { batch, signal } from '@preact/signals';
import { errorMessage } from '../../../common/errors.ts';
import type { Json } from '../../../common/json.ts';
import { sleep } from '../../../common/time.ts';
import type { CallParams } from '../../../protocol/connectors.ts';
import type { Drawing, PanelInfo } from '../../../protocol/imperal.ts';
import type { ConnectorClient } from '../views/client.ts';
import { createDrafts, type Drafts } from './drafts.ts';
import { indexTree, isNode } from './tree.ts';

/** One call causes several requests to refresh, which arrive close together. */
const REFRESH_DELAY_MS = 40;

interface PanelContent {
  drawing: Drawing;
  drafts: Drafts;
  /** Tells one record or tab of the panel from another. */
  page: string;
  /** Counts the times that the panel was asked for, apart from refreshes. */
  visit: number;
}

export class Panel {
  readonly info: PanelInfo;
  readonly content = signal<PanelContent | undefined>(undefined);
  readonly error = signal<string | undefined>(undefined);
  readonly isLoading = signal(false);
  /** A closed panel is neither shown nor refreshed. */
  readonly isOpen = signal(false);
  private readonly client: ConnectorClient;
  private readonly onAutoAction: (action: Json) => void;
  /** Coming back to a record or a tab brings back what was typed there. */
  private readonly draftsByPage = new Map<string, Drafts>();
  private params: CallParams = {};
  private page = '';
  private visit = 0;
  private hasRunAutoAction = false;
  private latestRequest = 0;
  private inProgress: Promise<void> = Promise.resolve();
  private waiting: Promise<void> | undefined;

  constructor(info: PanelInfo, client: ConnectorClient, onAutoAction: (action: Json) => void) {
    this.info = info;
    this.client = client;
    this.onAutoAction = onAutoAction;
  }

  /**
   * As on Imperal, `params` are added to the earlier ones. Giving none starts afresh. `keepsPage` is for a change
   * such as a filter, after which the user expects to find everything else as they left it.
   */
  open(params: CallParams = {}, keepsPage = false): Promise<void> {
    this.params = Object.keys(params).length > 0 ? { ...this.params, ...params } : {};
    if (!keepsPage) this.page = JSON.stringify(this.params);
    this.visit++;
    this.isOpen.value = true;
    this.inProgress = this.load();
    return this.inProgress;
  }

  close(): void {
    this.latestRequest++;
    this.params = {};
    batch(() => {
      this.isOpen.value = false;
      this.isLoading.value = false;
      this.content.value = undefined;
      this.error.value = undefined;
    });
  }

  /** Resolves once the panel shows data from after this call. Only one refresh at a time is sent. */
  refresh(): Promise<void> {
    this.waiting ??= this.refreshSoon();
    return this.waiting;
  }

  private async refreshSoon(): Promise<void> {
    await Promise.all([this.inProgress, sleep(REFRESH_DELAY_MS)]);
    this.waiting = undefined;
    if (!this.isOpen.value) return;
    this.inProgress = this.load();
    await this.inProgress;
  }

  private async load(): Promise<void> {
    const request = ++this.latestRequest;
    this.isLoading.value = true;
    try {
      const drawing = await this.client.request<Drawing>('panel', { id: this.info.id, params: this.params });
      if (request === this.latestRequest) this.show(drawing);
    } catch (error) {
      if (request !== this.latestRequest) return;
      this.error.value = errorMessage(error);
      // After a failed refresh the old content is still of use. That of another record would mislead.
      if (this.content.value?.page !== this.page) this.content.value = undefined;
    }
    if (request === this.latestRequest) this.isLoading.value = false;
  }

  private show(drawing: Drawing): void {
    const { page, visit } = this;
    const drafts = this.draftsByPage.get(page) ?? createDrafts();
    this.draftsByPage.set(page, drafts);
    batch(() => {
      drafts.prune(indexTree(drawing.ui).fields.values());
      this.content.value = { drawing, drafts, page, visit };
      this.error.value = undefined;
    });
    const autoAction = isNode(drawing.ui) && drawing.ui.props.auto_action;
    if (!autoAction || this.hasRunAutoAction) return;
    this.hasRunAutoAction = true;
    this.onAutoAction(autoAction);
  }
}
