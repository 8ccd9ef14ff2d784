// `ctx.social`: the people on the user's Deskshop server. Every text here was typed by someone, so show it as text.

export interface SocialPerson {
  id: string;
  /** The account's name, which no one else has. */
  name: string;
  /** What they have chosen to be called, or else `name`. */
  displayName: string;
  /** Their picture. */
  emoji: string | null;
}

export interface SocialProfile extends SocialPerson {
  bio: string;
  followerCount: number;
  followingCount: number;
  /** The user follows them. Two people who follow each other are friends. */
  isFollowing: boolean;
  /** They follow the user. */
  isFollower: boolean;
  /** The user has blocked them. */
  isBlocked: boolean;
  isOnline: boolean;
}

export interface SocialOwnProfile extends SocialProfile {
  isInvisible: boolean;
}

/** The ids of the people who have reacted, by emoji. */
export type SocialReactions = Record<string, string[]>;

/** What posts, messages and comments have in common. */
export interface SocialItem {
  id: string;
  /** Rises with each item that the server stores. Sort by it, and pass it as `before` for the next page. */
  position: number;
  author: SocialPerson;
  text: string;
  /** In milliseconds since 1970. */
  createdAt: number;
  reactions: SocialReactions;
  /** What its author sent it with. Only they see it. */
  clientId: string | null;
}

export interface SocialPost extends SocialItem {
  kind: 'post';
  audience: 'public' | 'friends';
  /** The bundle that it recommends. */
  widget: { slug: string; label: string } | null;
  commentCount: number;
}

export interface SocialMessage extends SocialItem {
  kind: 'message';
  /** `null` in a direct message, which has `recipientId` instead. */
  room: string | null;
  recipientId: string | null;
  replyTo: { id: string; author: SocialPerson } | null;
}

export interface SocialComment extends SocialItem {
  kind: 'comment';
  /** One of these two is set. */
  postId: string | null;
  topic: string | null;
  replyTo: { id: string; author: SocialPerson } | null;
}

/** Says which item is meant, and where it is. */
export interface SocialItemReference {
  id: string;
  kind: 'post' | 'message' | 'comment';
  isDirect: boolean;
  room: string | null;
  postId: string | null;
  topic: string | null;
}

export interface SocialNotification {
  id: string;
  position: number;
  type: 'follow' | 'reaction' | 'comment' | 'reply' | 'mention' | 'share';
  actor: SocialPerson;
  /** What the actor wrote or reacted to. */
  item: SocialItemReference | null;
  /** The start of that item's text, or the name of a shared card. */
  text: string;
  createdAt: number;
  readAt: number | null;
}

export interface SocialConversation {
  person: SocialPerson;
  lastMessage: SocialMessage;
  unreadCount: number;
}

/** Newest first, except that people are sorted by name. */
export interface SocialPage<Item> {
  items: Item[];
  hasMore: boolean;
}

export interface SocialPageOptions {
  /** From 1 to 100. The default is 20. */
  limit?: number;
  /** The `position` of the last item of the page before. Unlike `offset`, it is not moved by new items. */
  before?: number;
  offset?: number;
}

/** A room, which is open to everyone on the server, or the direct messages with one person. */
export type SocialChat = { room: string } | { userId: string };
/** A post, or a topic such as `widget:todo`, whose comments everyone sees. */
export type SocialCommentTarget = { postId: string } | { topic: string };

export interface SocialReply {
  text: string;
  /** The id of a message in the same chat, or of a comment on the same target. */
  replyTo?: string;
  /** A random text of your own. Sending again with the same one stores nothing more, and returns the first. */
  clientId?: string;
}

/**
 * - `typing`: `room` is `null` if they are writing to the user. Without another such event, it ends after six seconds.
 * - `follow`: the user is one of the two.
 * - `notifications-read`: `id` is `null` for all of them.
 * - `reset`: what the user may see has changed, or events were missed. Read everything again.
 */
export type SocialEvent =
  | { type: 'post'; post: SocialPost; feeds: ('public' | 'friends')[] }
  | { type: 'message'; message: SocialMessage }
  | { type: 'comment'; comment: SocialComment }
  | { type: 'reactions'; item: SocialItemReference; reactions: SocialReactions }
  | { type: 'deleted'; item: SocialItemReference }
  | { type: 'typing'; person: SocialPerson; room: string | null; isTyping: boolean }
  | { type: 'presence'; person: SocialPerson; isOnline: boolean; rooms: string[] }
  | { type: 'profile'; person: SocialPerson }
  | { type: 'follow'; follower: SocialPerson; followed: SocialPerson; isFollowing: boolean }
  | { type: 'notification'; notification: SocialNotification }
  | { type: 'notifications-read'; id: string | null }
  | { type: 'conversation-read'; userId: string }
  | { type: 'reset' };

/**
 * Reading needs the permission `social-read`, and writing `social-write`. Direct messages need `social-messages` to
 * be read, and both to be written. A write resolves to `null` in a widget that may not read its result.
 * Each call acts as the signed-in user, and rejects with `not_available` if there is none.
 */
export interface Social {
  getMe(): Promise<SocialOwnProfile>;
  /** Becoming visible again needs a press in the widget, and the desktop asks the user to confirm it. */
  updateProfile(changes: {
    displayName?: string;
    bio?: string;
    emoji?: string | null;
    isInvisible?: boolean;
  }): Promise<SocialOwnProfile | null>;
  getProfile(options: { userId: string }): Promise<SocialProfile>;
  /** Lists the others on the server. `query` matches a part of either name. */
  listPeople(options?: {
    relation?: 'all' | 'friends' | 'following' | 'followers' | 'blocked';
    query?: string;
    limit?: number;
    offset?: number;
  }): Promise<SocialPage<SocialProfile> & { total: number }>;
  setFollowing(options: { userId: string; isFollowing: boolean }): Promise<void>;
  /** Unblocking needs a press in the widget, and the desktop asks the user to confirm it. */
  setBlocked(options: { userId: string; isBlocked: boolean }): Promise<void>;

  /** `friends` has the posts of the user and their friends. With `userId`, it lists that person's. */
  getFeed(
    options?: SocialPageOptions & { type?: 'public' | 'friends'; userId?: string },
  ): Promise<SocialPage<SocialPost>>;
  /** Rejects with `not_found` if there is no such post that the user may see. */
  getPost(options: { id: string }): Promise<SocialPost>;
  post(options: {
    text: string;
    audience: 'public' | 'friends';
    clientId?: string;
  }): Promise<SocialPost | null>;
  /** Opens the Shop at a recommended bundle. It needs a press in the widget. */
  showInShop(options: { slug: string }): Promise<void>;
  /** Opens the invitation or card of a `share` notification, given its actor's id and its text. It needs a press in the widget. */
  showShare(options: { userId: string; label: string }): Promise<void>;
  getComments(options: SocialCommentTarget & SocialPageOptions): Promise<SocialPage<SocialComment>>;
  comment(options: SocialCommentTarget & SocialReply): Promise<SocialComment | null>;
  react(options: { id: string; emoji: string; isOn: boolean }): Promise<SocialReactions | null>;
  /** Deletes the user's own post, message or comment, or a comment on their post. */
  remove(options: { id: string }): Promise<void>;

  /** The 100 rooms that were last written in. */
  listRooms(): Promise<{ name: string; lastMessageAt: number }[]>;
  /** The 100 latest conversations. */
  listConversations(): Promise<SocialConversation[]>;
  getMessages(options: SocialChat & SocialPageOptions): Promise<SocialPage<SocialMessage>>;
  sendMessage(options: SocialChat & SocialReply): Promise<SocialMessage | null>;
  /** It may be called at each keystroke. */
  setTyping(options: SocialChat & { isTyping: boolean }): Promise<void>;
  /** Marks the messages up to that `position` as read. */
  markConversationRead(options: { userId: string; position: number }): Promise<void>;

  getNotifications(
    options?: SocialPageOptions,
  ): Promise<SocialPage<SocialNotification> & { unreadCount: number }>;
  /** Without an `id`, it marks all of them. */
  markNotificationsRead(options?: { id?: string }): Promise<void>;

  /** Lists who is online, the user included, and the rooms that each is in. */
  listOnline(options?: { room?: string }): Promise<{ person: SocialPerson; rooms: string[] }[]>;
  /**
   * Shows the user as being in a room, until this is called again or the widget stops. Any room but `global` needs
   * `social-write` too.
   */
  setRoom(options: { room: string | null }): Promise<void>;

  /**
   * Receives each event once and in order, the user's own included. Nothing is missed between this call and a later
   * read, but an item may be in both: tell by its `id`. The user is online while a widget listens.
   */
  onEvent(listener: (event: SocialEvent) => void): () => void;
}
