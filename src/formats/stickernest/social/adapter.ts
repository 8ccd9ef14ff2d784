import type { Guest } from '../../../sandbox/guest/guest.ts';

/** How the social adapter reaches the widget. What it sends stays in the frame. */
export interface WidgetLink {
  sendEvent(name: string, payload: unknown): void;
  sendInput(port: string, value: unknown): void;
  post(message: { type: string; payload: unknown }): void;
  /** Repeats `widget:init`, at which a widget that has its own client reads everything again. */
  repeatInit(): void;
}

/** What the rest of the format tells the social adapter. */
export interface SocialAdapter {
  /** Call it once the widget has mounted. */
  open(): void;
  request(action: string, data: unknown): Promise<object>;
  /** True for an event that comes from the server, and so is never a broadcast. */
  isServerEvent?(name: string): boolean;
  onMessage?(type: unknown): void;
  onEmit?(name: string, payload: unknown): void;
  onOutput?(port: string, value: unknown): void;
  /** Returns the value to deliver. */
  onInput?(port: string, value: unknown): unknown;
  /** Returns the saved state as the widget may read it. */
  toSafeState?<State>(state: State): State;
  /** Returns the patch to store. */
  onState?(patch: Record<string, unknown>): Record<string, unknown>;
}

/** The social guest script runs before the format's own, and only for a bundle that needs it. It adds this member. */
export interface SocialGuest extends Guest {
  createSocialAdapter?(link: WidgetLink): SocialAdapter;
}
