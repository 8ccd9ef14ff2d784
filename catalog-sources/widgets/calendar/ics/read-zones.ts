/** Resolves the TZIDs of one VCALENDAR. */
import { deriveId } from '../storage.ts';
import { RuleError, type Spend } from './budget.ts';
import type { Calendar } from './calendar.ts';
import { type Component, getAll, getText, unescapeText } from './components.ts';
import { parseRule } from './rule.ts';
import { parseOffset, parseTime } from './values.ts';
import { findIanaId, guessZone } from './zone-names.ts';
import { createZone, findIanaZone, type Observance, UTC, type Zone } from './zones.ts';

export interface NamedZone {
  /** A floating time has none. Among themselves, such times are compared as if they were in UTC. */
  id?: string;
  unknownName?: string;
  zone: Zone;
}

function readObservance(component: Component, spend: Spend): Observance[] {
  const start = parseTime(getText(component, 'DTSTART'))?.wall;
  const offsetTo = parseOffset(getText(component, 'TZOFFSETTO'));
  if (start === undefined || offsetTo === undefined) return [];
  const offsetFrom = parseOffset(getText(component, 'TZOFFSETFROM')) ?? offsetTo;
  const fromUtc = (instant: number) => instant + offsetFrom;
  const rules = getAll(component, 'RRULE').map(({ value }) =>
    parseRule(value, { wall: start, isDate: false, fromUtc }, spend),
  );
  if (rules.some(({ frequency }) => frequency !== 'YEARLY')) throw new RuleError('is not yearly');
  const dates = getAll(component, 'RDATE')
    .flatMap(({ value }) => value.split(',').flatMap((text) => parseTime(text) ?? []))
    .map(({ wall, isUtc }) => (isUtc ? fromUtc(wall) : wall));
  return [{ start, offsetFrom, offsetTo, rules, dates }];
}

function readDefinition(component: Component | undefined, spend: Spend): Observance[] {
  try {
    return component?.children.flatMap((child) => readObservance(child, spend)) ?? [];
  } catch (error) {
    if (error instanceof RuleError) return [];
    throw error;
  }
}

const cleanName = (name: string) =>
  unescapeText(name)
    .replace(/["\s]+/g, ' ')
    .trim()
    .slice(0, 200);

/**
 * An IANA id is trusted over the file's own definition, which is often out of date. Any other name is trusted
 * only if there is no definition. Zones and problems are added to `calendar`.
 */
export function createZoneReader(
  source: Component,
  calendar: Calendar,
  startSpending: () => Spend,
): (name: string) => NamedZone {
  const definitions = new Map(
    source.children
      .filter((child) => child.name === 'VTIMEZONE')
      .map((child) => [cleanName(getText(child, 'TZID')).toLowerCase(), child]),
  );
  const known = new Map<string, NamedZone>([['', { zone: UTC }]]);
  const useIana = (id: string) => ({ id, zone: findIanaZone(id) ?? UTC });

  function define(observances: Observance[]): NamedZone {
    const id = deriveId(JSON.stringify(observances));
    calendar.zones[id] = observances;
    return { id, zone: createZone(observances) };
  }

  function resolve(name: string): NamedZone {
    const ianaId = findIanaId(name);
    // Google writes another zone's definition for an id in the wrong case, and the times follow that definition.
    if (ianaId && /\/[A-Z][^/]*$/.test(ianaId)) return useIana(ianaId);
    const observances = readDefinition(definitions.get(name.toLowerCase()), startSpending());
    if (observances.length > 0) return define(observances);
    if (ianaId) return useIana(ianaId);
    const { id, offset, isCertain } = guessZone(name);
    if (id) return useIana(id);
    if (offset === undefined) {
      calendar.problems.push(
        `The time zone “${name}” is not known, so its times are shown as they were written.`,
      );
      return { unknownName: name, zone: UTC };
    }
    if (!isCertain)
      calendar.problems.push(
        `Only the offset of the time zone “${name}” is known, so its times may be an hour out in summer.`,
      );
    const fixed = define([{ start: 0, offsetFrom: offset, offsetTo: offset, rules: [], dates: [] }]);
    return { ...fixed, unknownName: isCertain ? undefined : name };
  }

  return (name) => {
    const zone = known.get(name) ?? resolve(cleanName(name));
    known.set(name, zone);
    return zone;
  };
}
