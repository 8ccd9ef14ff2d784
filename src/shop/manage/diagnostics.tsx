import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { hasCode } from '../../bundle/bundle.ts';
import { type Item, installedIn } from '../../installer/catalogs/items.ts';
import { logSource } from '../../registry/log.ts';
import type { LogEntry } from '../../registry/types.ts';
import { GrowingList } from '../browse/lists.tsx';
import { Identity } from '../browse/tile.tsx';
import { Button, Empty, Heading, Note } from '../pieces.tsx';
import { goTo, type Shop } from '../shop.ts';
import { facts, formatBytes, formatCount } from '../words.ts';
import { Meter } from './meter.tsx';
import { saveFile } from './save-file.ts';
import './manage.css';
import './diagnostics.css';

const MOST_LINES = 20;

export function Diagnostics({ shop }: { shop: Shop }): JSX.Element {
  const { installer, registry } = shop;
  const all = shop.items.value;
  const running = useMemo(
    () => installedIn(all).filter(({ record }) => record && hasCode(record.manifest)),
    [all],
  );
  const logs = new Map<string, LogEntry[]>();
  for (const line of registry.log.value) logs.set(line.source, [...(logs.get(line.source) ?? []), line]);
  const troubled = (item: Item): number => Number(logs.has(logSource(item.about)));
  const sources = new Set(running.map(({ about }) => logSource(about)));
  const strays = [...logs].filter(([source]) => !sources.has(source));

  return (
    <>
      <Heading
        title="Diagnostics"
        blurb="Storage use, and the errors and blocked requests since this page loaded."
      >
        <div class="ds-shop-buttons">
          <Button onClick={() => goTo(shop, { page: 'screen-time' })}>Recorded time</Button>
          <Button icon="download" onClick={() => saveFile(reportOf(shop), 'deskshop-diagnostics', 'json')}>
            Save report
          </Button>
        </div>
      </Heading>
      {registry.safe && <Note>This page was opened in safe mode, so no bundle's code runs.</Note>}
      {installer.notices.value.map(({ message }) => (
        <Note key={message} tone="warning">
          {message}
        </Note>
      ))}
      {strays.map(([source, lines]) => (
        <section key={source} class="ds-shop-panel" aria-label={source}>
          <h3>{source}</h3>
          <Log lines={lines} />
        </section>
      ))}
      {running.length === 0 && strays.length === 0 ? (
        <Empty icon="check" title="Nothing to report">
          Each widget, wallpaper and app that you install gets a line here.
        </Empty>
      ) : (
        <GrowingList
          items={running.toSorted((a, b) => troubled(b) - troubled(a))}
          class="ds-shop-rows"
          draw={(item) => (
            <Row
              key={item.about.slug}
              shop={shop}
              item={item}
              lines={logs.get(logSource(item.about)) ?? []}
            />
          )}
        />
      )}
    </>
  );
}

function Row({ shop, item, lines }: { shop: Shop; item: Item; lines: LogEntry[] }): JSX.Element {
  const tally = (kind: LogEntry['kind'], noun: string): string | false => {
    const count = lines.reduce((sum, line) => sum + (line.kind === kind ? line.count : 0), 0);
    return count > 0 && formatCount(count, noun);
  };
  const line = facts(tally('error', 'error'), tally('blocked', 'blocked request')) || 'No problems';
  return (
    <li class="ds-shop-row" data-bundle={item.about.slug}>
      <Identity shop={shop} item={item} line={line} />
      <Storage shop={shop} slug={item.about.slug} />
      {lines.length > 0 && <Log lines={lines} />}
    </li>
  );
}

function Storage({ shop, slug }: { shop: Shop; slug: string }): JSX.Element {
  const [usage, setUsage] = useState<{ used: number; quota: number } | 'Measuring…' | 'Storage unreadable'>(
    'Measuring…',
  );
  useEffect(() => {
    shop.installer.readDataUsage(slug).then(setUsage, () => setUsage('Storage unreadable'));
  }, []);
  if (typeof usage === 'string') return <Meter share={0}>{usage}</Meter>;
  return (
    <Meter share={usage.used / usage.quota}>
      {formatBytes(usage.used)} of {formatBytes(usage.quota)}
    </Meter>
  );
}

function Log({ lines }: { lines: LogEntry[] }): JSX.Element {
  return (
    <ol class="ds-shop-log">
      {lines
        .slice(-MOST_LINES)
        .reverse()
        .map(({ kind, message, stack, time, count }) => (
          <li key={`${time} ${message}`}>
            <b data-kind={kind}>{kind === 'error' ? 'Error' : 'Blocked'}</b>
            {stack ? (
              <details>
                <summary>{message}</summary>
                <pre>{stack}</pre>
              </details>
            ) : (
              <p>{message}</p>
            )}
            <span class="ds-shop-fine">
              {facts(count > 1 && `${count}×`, new Date(time).toLocaleTimeString())}
            </span>
          </li>
        ))}
    </ol>
  );
}

/** What a bug report needs, and none of the bundles' data. */
function reportOf({ installer, registry }: Shop): Blob {
  const report = {
    version: 1,
    deskshop: DESKSHOP_VERSION,
    browser: navigator.userAgent,
    bundles: installer.installed.value.map(
      ({ manifest: { slug, type, format, version }, catalog, grants, revoked }) => ({
        slug,
        type,
        format,
        version,
        catalog,
        grants,
        revoked,
      }),
    ),
    notices: installer.notices.value,
    log: registry.log.value,
  };
  return new Blob([JSON.stringify(report, null, 2)], { type: 'application/json' });
}
