import type { SocialComment, SocialCommentTarget } from '../../../sdk/social.ts';
import { asText, type Context, type Data, type Feature, readMe } from './context.ts';
import { createOutbox, isMarkedUnsent, isStored, markUnsent } from './outbox.ts';
import { type CommentShape, LIKE, toComment } from './shapes.ts';

const PAGE_SIZE = 50;

type Target = { targetId: string; targetType: string };

function toTarget({ targetId, targetType }: Data): Target {
  return { targetId: asText(targetId), targetType: asText(targetType) || 'canvas' };
}

function toServerTarget({ targetId, targetType }: Target): SocialCommentTarget {
  return targetType === 'post' ? { postId: targetId } : { topic: `${targetType}:${targetId || 'desktop'}` };
}

const isSame = (a: CommentShape, b: CommentShape): boolean =>
  (['id', 'parentId', 'authorName', 'avatarUrl', 'isLiked'] as const).every((key) => a[key] === b[key]);

/** StickerNest's comments widget, which requests nothing. It shows what the user writes at once, and outputs it. */
export function createComments(context: Context): Feature {
  if (!context.mentions('social:comment-new')) return {};
  const { social } = context;
  const outbox = createOutbox(context, 'comment', markFailed);
  const readTarget = (): Target =>
    toTarget({ targetId: context.getState('targetId'), targetType: context.getState('targetType') });
  const readSaved = (): CommentShape[] => [context.getState('comments') ?? []].flat().map(Object);
  const isTemporary = ({ id }: CommentShape): boolean => String(id).startsWith('temp-');
  let target = readTarget();
  /** The server's comments, oldest first. */
  let comments: SocialComment[] = [];
  /** Those of them that the widget has. It starts with what it saved. */
  let shown = readSaved().filter((comment) => !isTemporary(comment));

  const send = (name: string, fields: object): void =>
    context.sendEvent(`social:comment-${name}`, { ...target, ...fields });

  /** The widget shows one level of replies, and none whose parent it lacks. */
  function findRoot(comment: SocialComment): SocialComment {
    const parent = comments.find(({ id }) => id === comment.replyTo?.id);
    return parent ? findRoot(parent) : comment;
  }

  /** The widget can only append, delete and count, so everything after the first difference is sent again. */
  function show(): void {
    const next = comments.map((comment) => {
      const root = findRoot(comment);
      return toComment(comment, root === comment ? null : root.id, context.me?.id ?? '');
    });
    const firstChange = shown.findIndex((old, index) => !next[index] || !isSame(old, next[index]));
    const keptCount = firstChange < 0 ? shown.length : firstChange;
    for (const { id } of shown.slice(keptCount)) send('deleted', { commentId: id });
    for (const [index, comment] of next.entries()) {
      if (index >= keptCount) send('new', { comment: { ...comment } });
      const change = index < keptCount ? comment.likeCount - (shown[index]?.likeCount ?? 0) : 0;
      for (let count = Math.abs(change); count > 0; count--)
        send('liked', { commentId: comment.id, liked: change > 0 });
    }
    shown = next;
  }

  /** Removes the widget's own copy of a comment that the server has. One that was never sent stays. */
  function removeCopies(stored: SocialComment[]): void {
    const own = stored.filter(({ author }) => author.id === context.me?.id);
    const sentIds = own.flatMap((comment) => outbox.findTemporaryId(comment) ?? []);
    const savedIds = readSaved()
      .filter((saved) => isTemporary(saved) && isStored(context, own, saved.content))
      .map(({ id }) => id);
    for (const commentId of new Set([...sentIds, ...savedIds])) send('deleted', { commentId });
  }

  function markFailed(): void {
    for (const comment of readSaved()) {
      if (!isTemporary(comment) || !outbox.hasFailed(comment.id) || isMarkedUnsent(comment.content)) continue;
      send('deleted', { commentId: comment.id });
      send('new', { comment: { ...comment, content: markUnsent(comment.content) } });
    }
  }

  async function load(): Promise<void> {
    await readMe(context);
    outbox.retry();
    comments = (await social.getComments({ ...toServerTarget(target), limit: PAGE_SIZE })).items.toReversed();
    show();
    removeCopies(comments);
    markFailed();
  }

  async function like({ commentId, liked }: Data): Promise<void> {
    const isOn = liked !== false;
    const comment = shown.find(({ id }) => id === commentId);
    if (comment) Object.assign(comment, { isLiked: isOn, likeCount: comment.likeCount + (isOn ? 1 : -1) });
    const id = await outbox.toServerId(asText(commentId));
    if (!id) return;
    await social.react({ id, emoji: LIKE, isOn }).catch((error) => {
      context.fail(error, 'Your like was not saved.');
      context.run(show);
    });
  }

  return {
    load,
    clear() {
      comments = [];
      show();
    },
    inputs: {
      'target.set'(value) {
        context.run(() => {
          target = readTarget();
          comments = [];
          shown = [];
          // The widget has emptied its list, and saves that only at a deletion.
          return load().finally(() => send('deleted', { commentId: '' }));
        });
        // These are what the feed's outputs carry.
        const { activity, objectType, objectId } = Object(value);
        if (activity) return { targetType: 'post', targetId: activity.id };
        return objectType ? { targetType: objectType, targetId: objectId } : value;
      },
    },
    outputs: {
      'comment.added'(comment) {
        const where = toServerTarget('targetId' in comment ? toTarget(comment) : target);
        outbox.add(asText(comment.id), async (clientId) => {
          const replyTo = comment.parentId ? await outbox.toServerId(asText(comment.parentId)) : undefined;
          return social.comment({ ...where, text: asText(comment.content), replyTo, clientId });
        });
      },
      'comment.liked': (change) => void like(change),
    },
    onEvent(event) {
      if (event.type === 'comment') {
        const { comment } = event;
        const where = toServerTarget(target);
        const isHere = 'topic' in where ? comment.topic === where.topic : comment.postId === where.postId;
        if (!isHere || comments.some(({ id }) => id === comment.id)) return;
        comments.push(comment);
        show();
        return removeCopies([comment]);
      }
      if (event.type !== 'reactions' && event.type !== 'deleted') return;
      const { id } = event.item;
      const isMeant = (comment: SocialComment): boolean => comment.id === id;
      const isGone = (comment: SocialComment): boolean => isMeant(comment) || comment.postId === id;
      if (!comments.some(isGone)) return;
      comments =
        event.type === 'deleted'
          ? comments.filter((each) => !isGone(each))
          : comments.map((each) => (isMeant(each) ? { ...each, reactions: event.reactions } : each));
      show();
    },
  };
}
