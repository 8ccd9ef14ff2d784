import { effect } from '@preact/signals';
import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import { DOCUMENTS_SPACE } from '../../protocol/data-keys.ts';
import type { Space } from '../../store/types.ts';
import { writeOrThrow } from '../helpers/spaces.ts';
import type { Caller, ServiceHost } from '../types.ts';
import type { DocumentChanges, DocumentsContract, UserDocument } from './contract.ts';
import { applyChanges, createEmptyDocument, type DocumentRecord, parseRecord } from './records.ts';

/** The documents that one frame can reach. */
export interface Library {
  list(): Promise<UserDocument[]>;
  get(id: string): Promise<UserDocument | null>;
  /**
   * Content for an id that has no document creates one. A widget keeps its id after the document was deleted
   * elsewhere, and what the user types next must be saved.
   */
  save(id: string, getChanges: (current?: UserDocument) => DocumentChanges): Promise<UserDocument | null>;
  remove(id: string): Promise<boolean>;
}

/** Content that a frame overwrites without having read it is first saved as a document of its own. */
export function openLibrary(host: ServiceHost, caller: Caller): Library {
  const handles = new Map<string, Promise<Space>>();
  /** The content that this frame last read or wrote, by id. */
  const seen = new Map<string, string>();
  /** This frame's latest write to each document, until another writer's follows it. */
  const written = new Map<string, DocumentRecord>();

  /**
   * Both sides need the permission. Widgets render documents as HTML, so a bundle that could put one in front
   * of another unasked could run code there.
   */
  function getOtherSlugs(): string[] {
    const sharing = host.runnable.value
      .filter(({ grants }) => grants.includes('documents'))
      .map(({ manifest }) => manifest.slug);
    return sharing.includes(caller.slug) ? sharing.filter((slug) => slug !== caller.slug) : [];
  }

  function openSpace(slug: string): Promise<Space> {
    const existing = handles.get(slug);
    if (existing) return existing;
    const handle = host.data.open(slug, DOCUMENTS_SPACE);
    handles.set(slug, handle);
    handle.then(
      (space) => {
        space.onChange((id, text, remote) => {
          // Sync has merged another device's change with this frame's write.
          if (remote) written.delete(id);
          receiveChange(slug, space, id, text);
        });
        // Closing waits a task, so that a frame's last calls are still written.
        onAbort(caller.signal, () => setTimeout(() => space.close()));
      },
      () => handles.delete(slug),
    );
    return handle;
  }

  const openSpaces = (): Promise<[own: Space, ...others: Space[]]> =>
    Promise.all([openSpace(caller.slug), ...getOtherSlugs().map(openSpace)]);

  function write(space: Space, document: UserDocument, parent?: DocumentRecord): DocumentRecord {
    const record = {
      revision: randomId(),
      parent: parent?.revision ?? null,
      writer: caller.cardId,
      document,
    };
    writeOrThrow(space, document.id, JSON.stringify(record), `"${document.title}"`);
    return record;
  }

  function keepCopy(space: Space, document: UserDocument): void {
    write(space, { ...document, id: randomId(), title: `${document.title} (other version)` });
    host.toast('A document was changed in two places. Both versions are kept.', {
      from: caller.manifest.name,
    });
  }

  function receiveChange(slug: string, space: Space, id: string, text: string | undefined): void {
    if (slug !== caller.slug && !getOtherSlugs().includes(slug)) return;
    const [ours, theirs] = [written.get(id), parseRecord(text)];
    written.delete(id);
    const events = caller.channel<DocumentsContract>('documents');
    if (text === undefined) events.send('deleted', { id });
    if (!theirs) return;
    events.send(theirs.parent === null ? 'created' : 'updated', { document: theirs.document });
    if (!ours || theirs.parent === ours.revision || theirs.revision === ours.parent) return;
    // This neither follows nor undoes the frame's write: another tab wrote before that had reached it.
    if (theirs.document.content !== ours.document.content) keepCopy(space, ours.document);
  }

  function isUnread({ document, writer }: DocumentRecord): boolean {
    return seen.has(document.id) ? seen.get(document.id) !== document.content : writer !== caller.cardId;
  }

  async function withDocument<Result>(
    id: string,
    use: (space: Space, record: DocumentRecord | undefined) => Result,
  ): Promise<Result> {
    const spaces = await openSpaces();
    const space = spaces.find(({ values }) => values.has(id)) ?? spaces[0];
    const record = parseRecord(space.values.get(id));
    if (record || !space.values.has(id)) return use(space, record);
    throw new DeskshopError('not_available', `The document "${id}" is damaged. Restore it from a backup.`);
  }

  // A space reports changes only while it is open. If it cannot be opened, the next call says so.
  const stopWatching = effect(() => void openSpaces().catch(() => undefined));
  onAbort(caller.signal, stopWatching);

  return {
    list: async () =>
      (await openSpaces()).flatMap(({ values }) =>
        [...values.values()].flatMap((text) => parseRecord(text)?.document ?? []),
      ),
    get: (id) =>
      withDocument(id, (_, record) => {
        if (record) seen.set(id, record.document.content);
        return record?.document ?? null;
      }),
    save: (id, getChanges) =>
      withDocument(id, (space, record) => {
        const changes = getChanges(record?.document);
        if (!record && changes.content === undefined) return null;
        const document = applyChanges(record?.document ?? createEmptyDocument(id), changes);
        const oldContent = record?.document.content;
        if (oldContent && oldContent !== document.content && isUnread(record))
          keepCopy(space, record.document);
        written.set(id, write(space, document, record));
        if (changes.content !== undefined) seen.set(id, changes.content);
        return document;
      }),
    remove: (id) =>
      withDocument(id, (space, record) => {
        written.delete(id);
        return record !== undefined && space.write(id, undefined);
      }),
  };
}
