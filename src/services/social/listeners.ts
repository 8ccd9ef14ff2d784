import { computed } from '@preact/signals';
import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { SocialEvent } from '../../protocol/social.ts';
import { SOCIAL_LIMITS } from '../../protocol/social-limits.ts';
import type { Caller, ServiceHost } from '../types.ts';
import { getRoomPermission, mayHear, mayListen } from './access.ts';
import { getUserId, isUnreachable } from './api.ts';
import type { SocialContract } from './contract.ts';
import { openSocket, type SocialSocket } from './socket.ts';

/** The socket and the rooms outlast a frame by this long, so that a restart does not show the user as leaving. */
const CLOSE_DELAY_MS = 5000;
/** A request can fail while the socket stays open. Its frame is then told to read again after this long. */
const RETRY_MS = 5000;
const MAX_LISTENERS = 1000;

interface Frame {
  listenerIds: Set<number>;
  room: string | null;
  /** One of its reads has failed, or was made before events could be received. */
  needsReset: boolean;
}

interface Listeners {
  subscribe(caller: Caller, id: number): void;
  unsubscribe(caller: Caller, id: number): void;
  /** Keeps the room even if it rejects, and sends it when it can. */
  setRoom(caller: Caller, room: string | null): Promise<void>;
  /** Runs a read so that the frame misses nothing between its result and the events. */
  read<T>(caller: Caller, work: () => Promise<T>): Promise<T>;
}

/** Keeps the socket open while a frame listens or is in a room, and passes each frame the events that it may receive. */
export function createListeners(host: ServiceHost): Listeners {
  const frames = new Map<Caller, Frame>();
  let socket: (SocialSocket & { close(): void }) | undefined;
  let closeTimer: ReturnType<typeof setTimeout> | undefined;
  let retryTimer: ReturnType<typeof setTimeout> | undefined;
  let isLoaded = false;

  const loading = Promise.resolve(host.server?.loading).then(() => {
    const userId = computed(() => getUserId(host));
    const stopWatchingUser = userId.subscribe(() => {
      closeSocket();
      if (isLoaded) broadcast({ type: 'reset' });
      isLoaded = true;
      update();
    });
    const stopWatchingGrants = host.runnable.subscribe(() => update());
    onAbort(host.signal, () => {
      stopWatchingUser();
      stopWatchingGrants();
      closeSocket();
    });
  });

  function getFrame(caller: Caller): Frame {
    const known = frames.get(caller);
    if (known) return known;
    const frame: Frame = { listenerIds: new Set(), room: null, needsReset: false };
    frames.set(caller, frame);
    onAbort(caller.signal, () => {
      frame.listenerIds.clear();
      setTimeout(() => {
        frames.delete(caller);
        update(0);
      }, CLOSE_DELAY_MS);
      update();
    });
    return frame;
  }

  function getRooms(): string[] {
    const rooms = [...frames].flatMap(([caller, { room }]) =>
      room && caller.has('social-read') && caller.has(getRoomPermission(room)) ? room : [],
    );
    return [...new Set(rooms)].sort();
  }

  function send(caller: Caller, frame: Frame, event: SocialEvent): void {
    if (frame.listenerIds.size === 0 || !mayHear(caller, event)) return;
    if (event.type === 'reset') frame.needsReset = false;
    caller.channel<SocialContract>('social').send('event', event);
  }

  function broadcast(event: SocialEvent): void {
    for (const [caller, frame] of frames) send(caller, frame, event);
  }

  function sendResets(): void {
    clearTimeout(retryTimer);
    retryTimer = undefined;
    for (const [caller, frame] of frames) if (frame.needsReset) send(caller, frame, { type: 'reset' });
  }

  function closeSocket(): void {
    clearTimeout(closeTimer);
    closeTimer = undefined;
    socket?.close();
    socket = undefined;
  }

  function update(closeDelayMs = CLOSE_DELAY_MS): void {
    const client = host.server?.client.peek();
    if (!isLoaded || !client || !getUserId(host) || host.signal.aborted) return;
    const isHeard = [...frames].some(([caller, frame]) => frame.listenerIds.size > 0 && mayListen(caller));
    if (isHeard || getRooms().length > 0) {
      clearTimeout(closeTimer);
      closeTimer = undefined;
      if (!socket) {
        const controller = new AbortController();
        const options = { onEvent: broadcast, onConnect: sendResets, getRooms, signal: controller.signal };
        socket = { ...openSocket(client, options), close: () => controller.abort() };
      }
    } else if (socket) closeTimer ??= setTimeout(closeSocket, closeDelayMs);
    // If this fails, it is repeated when the socket next connects.
    socket?.sendRooms().catch(() => {});
  }

  return {
    subscribe(caller, id) {
      const { listenerIds } = getFrame(caller);
      if (listenerIds.size >= MAX_LISTENERS)
        throw new DeskshopError('rate_limited', `A widget may have ${MAX_LISTENERS} social listeners.`);
      if (!caller.signal.aborted) listenerIds.add(id);
      update();
    },
    unsubscribe(caller, id) {
      frames.get(caller)?.listenerIds.delete(id);
      update();
    },
    async setRoom(caller, room) {
      // A teardown that leaves its room is treated like any other frame that stops.
      if (caller.activity.isStopping) return;
      const frame = getFrame(caller);
      const previous = frame.room;
      frame.room = room;
      if (getRooms().length > SOCIAL_LIMITS.roomsPerConnection) {
        frame.room = previous;
        throw new DeskshopError(
          'rate_limited',
          `A desktop can be in ${SOCIAL_LIMITS.roomsPerConnection} rooms at once. Leave one first.`,
        );
      }
      await loading;
      update();
      await socket?.ready;
      await socket?.sendRooms().catch((error) => {
        // The server has dropped this connection, and the next one sends the rooms.
        if (Object(error).code !== 'not_found') throw error;
      });
    },
    async read(caller, work) {
      const frame = getFrame(caller);
      await loading;
      if (frame.listenerIds.size > 0 && socket) {
        await socket.ready;
        if (!socket?.hasConnected()) frame.needsReset = true;
      }
      try {
        return await work();
      } catch (error) {
        if (isUnreachable(error) || Object(error).code === 'not_available') frame.needsReset = true;
        const isOffline = host.server?.client.peek()?.status.peek().state === 'offline';
        if (isUnreachable(error) && !isOffline) retryTimer ??= setTimeout(sendResets, RETRY_MS);
        throw error;
      }
    },
  };
}
