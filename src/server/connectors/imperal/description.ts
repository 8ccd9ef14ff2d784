import { createHash } from 'node:crypto';
import { readFile, realpath, stat } from 'node:fs/promises';
import { resolve, sep } from 'node:path';
import type { Files } from '../../../bundle/bundle.ts';
import { clamp } from '../../../common/math.ts';
import { encodeUtf8 } from '../../../common/text.ts';
import { EFFECTS } from '../../../protocol/connectors.ts';
import { type PanelInfo, toFullEventName, type WindowData } from '../../../protocol/imperal.ts';
import type { DescribedFunction, Description } from '../connector.ts';
import { guessEffect } from '../results.ts';
import { findIcons } from './icons.ts';
import type { Extension } from './protocol.ts';
import { SKELETON_PREFIX } from './skeletons.ts';

export const SCHEDULE_PREFIX = 'schedule:';
const MAX_ICON_BYTES = 100 * 1024;
const SECONDS_PER_UNIT: Record<string, number> = { '': 1, s: 1, m: 60, h: 3600 };
const MIN_INTERVAL_SECONDS = 5;

function toTitle(name: string): string {
  const words = name.replace(/[_-]+/g, ' ').trim();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Reads `manual`, `on_event:a,b`, and an interval such as `30s` or `interval:5m`. */
export function parseRefresh(refresh: string): Pick<PanelInfo, 'events' | 'intervalSeconds'> {
  const events = /on_event:([^;]*)/.exec(refresh)?.[1]?.split(',') ?? [];
  const [, amount, unit = ''] = /(?:^|interval:)\s*(\d+)([smh]?)\s*(?:$|[;,])/.exec(refresh) ?? [];
  const seconds = Number(amount ?? 0) * (SECONDS_PER_UNIT[unit] ?? 1);
  return {
    events: events.map((event) => event.replace('on_event:', '').trim()).filter(Boolean),
    intervalSeconds: seconds && clamp(seconds, MIN_INTERVAL_SECONDS, 86_400),
  };
}

function listFunctions({ functions, skeletons }: Extension): DescribedFunction[] {
  return [
    ...functions.map(
      ({ name, description, parameters, actionType, isForPrograms }): DescribedFunction => ({
        name,
        title: toTitle(name),
        description,
        parameters,
        effect: EFFECTS.find((effect) => effect === actionType) ?? guessEffect(name),
        ...(isForPrograms && { visibility: 'programs' }),
      }),
    ),
    ...skeletons.map(
      ({ section, description, ttl }): DescribedFunction => ({
        name: SKELETON_PREFIX + section,
        title: `${toTitle(section)} (status)`,
        description: description.startsWith('Skeleton refresh:')
          ? `The extension's own summary, at most ${ttl} seconds old.`
          : description,
        parameters: { type: 'object', properties: {} },
        effect: 'read',
      }),
    ),
  ];
}

/** Only a section with an alert is computed without being asked for, because nothing else would read it. */
function listSchedules({ schedules, skeletons }: Extension): Description['schedules'] {
  return [
    ...schedules.map(({ name, cron }) => ({ name: SCHEDULE_PREFIX + name, cron })),
    ...skeletons
      .filter(({ alerts }) => alerts)
      .map(({ section, ttl }) => {
        const minutes = Math.max(1, Math.ceil(ttl / 60));
        return { name: SKELETON_PREFIX + section, cron: minutes < 60 ? `*/${minutes} * * * *` : '0 * * * *' };
      }),
  ];
}

/** Imperal's icons are mostly dark lines on nothing, so they get a light tile. As an image, one runs no script. */
function toTile(svg: Buffer): Uint8Array<ArrayBuffer> {
  const image = `<image x="12" y="12" width="40" height="40" href="data:image/svg+xml;base64,${svg.toString('base64')}"/>`;
  const tile = `<rect width="64" height="64" rx="14" fill="#f5f5f7"/>${image}`;
  return encodeUtf8(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64">${tile}</svg>`);
}

/** Every user gets the bundle, so the icon must be an SVG file inside the extension's folder. */
async function readIcon(folder: string, icon: string): Promise<Files> {
  try {
    const path = await realpath(resolve(folder, icon || 'icon.svg'));
    const isInside = path.startsWith((await realpath(folder)) + sep);
    if (!isInside || !path.endsWith('.svg') || (await stat(path)).size > MAX_ICON_BYTES) return new Map();
    return new Map([['icon.svg', toTile(await readFile(path))]]);
  } catch {
    return new Map();
  }
}

export function getFingerprint(extension: Extension): string {
  return createHash('sha256').update(JSON.stringify(extension)).digest('hex');
}

export async function toDescription(extension: Extension, folder: string): Promise<Description> {
  const { appId, title, description, functions, emits } = extension;
  const panels = extension.panels.map(
    ({ refresh, ...panel }): PanelInfo => ({
      ...panel,
      title: panel.title || toTitle(panel.id),
      ...parseRefresh(refresh),
    }),
  );
  const viewData: WindowData = { appId, panels, icons: await findIcons(panels) };
  const events = [...functions.map(({ event }) => event), ...emits].filter(Boolean);
  return {
    title,
    description,
    functions: listFunctions(extension),
    views: panels.length > 0 ? [{ name: 'panels', title, kind: 'window' }] : [],
    events: [...new Set(events.map((event) => toFullEventName(appId, event)))],
    schedules: listSchedules(extension),
    viewData: { ...viewData, fingerprint: getFingerprint(extension) },
    files: await readIcon(folder, extension.icon),
  };
}
