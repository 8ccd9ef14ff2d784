/** What is kept of a calendar file. It is plain JSON, and is what the widget stores. */
import type { Rule } from './recurrence.ts';
import type { Duration } from './values.ts';
import type { Observance } from './zones.ts';

export interface Calendar {
  name: string;
  entries: Entry[];
  /** The zones that have no IANA id, by the id that entries use for them. */
  zones: Record<string, Observance[]>;
  /** What could not be read, as sentences for the user. */
  problems: string[];
}

export interface Details {
  title: string;
  location?: string;
  link?: string;
  duration: Duration;
}

/** An event, or a series of them. All its times are wall times in its zone. A moved occurrence is its own entry. */
export interface Entry extends Details {
  uid: string;
  start: number;
  isAllDay?: true;
  /** With none, the times are on the user's own clock. */
  zone?: string;
  /** The name of a zone that is not known, which is shown beside the time. */
  unknownZone?: string;
  rules?: Rule[];
  exceptRules?: Rule[];
  dates?: [start: number, duration?: Duration][];
  exceptTimes?: number[];
  exceptDays?: number[];
  /** Changes to an occurrence and all after it, the earliest first. One with no details cancels them. */
  changes?: { from: number; shift: number; details?: Details }[];
}
