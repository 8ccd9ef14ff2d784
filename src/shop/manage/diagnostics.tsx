import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { hasCode } from '../../bundle/bundle.ts';
import { formatCount } from '../../common/format-count.ts';
import { type Item, listInstalled } from '../../installer/catalogs/items.ts';
import { getLogSource } from '../../registry/log.ts';
import type { LogEntry } from '../../registry/types.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { formatBytes } from '../../ui/format.ts';
import { lazy } from '../../ui/lazy.tsx';
import { saveFile } from '../../ui/save-file.ts';
import { PagedList } from '../browse/lists.tsx';
import { ItemHeader } from '../browse/tile.tsx';
import { Empty, Heading } from '../components.tsx';
import { joinDetails } from '../labels.ts';
import { goTo, type Shop } from '../shop.ts';
import { Meter } from './meter.tsx';
import './manage.css';
import './diagnostics.css';

const ConnectorHealth = lazy(async () => (await import('./connector-health.tsx')).ConnectorHealth);

const MAX_LOG_LINES = 20;

const CATEGORIES = {
  error: { label: 'Error', noun: 'error' },
  missing_file: { label: 'Missing', noun: 'missing file' },
  blocked: { label: 'Blocked', noun: 'blocked request' },
  request_failed: { label: 'Failed', noun: 'failed request' },
};

function getCategory({ kind, code }: Pick<LogEntry, 'kind' | 'code'>): { label: string; noun: string } {
  return CATEGORIES[code === 'missing_file' || code === 'request_failed' ? code : kind];
}

export function Diagnostics({ shop }: { shop: Shop }): JSX.Element {
  const { installer, registry } = shop;
  const all = shop.items.value;
  const withCode = useMemo(
    () => listInstalled(all).filter(({ record }) => record && hasCode(record.manifest)),
    [all],
  );
  const logs = new Map<string, LogEntry[]>();
  for (const line of registry.log.value) logs.set(line.source, [...(logs.get(line.source) ?? []), line]);
  const rankByLog = (item: Item): number => Number(logs.has(getLogSource(item.about)));
  const sources = new Set(withCode.map(({ about }) => getLogSource(about)));
  const unlistedLogs = [...logs].filter(([source]) => !sources.has(source));

  return (
    <>
      <Heading
        title="Diagnostics"
        description="Storage use, and the errors, missing files and blocked requests since this page loaded."
      >
        <div class="ds-shop-buttons">
          <Button onClick={() => goTo(shop, { page: 'screen-time' })}>Recorded time</Button>
          <Button
            icon="download"
            onClick={() => saveFile(createReport(shop), 'deskshop-diagnostics', 'json')}
          >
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
      {installer.offersUrl.value && <ConnectorHealth shop={shop} />}
      {unlistedLogs.map(([source, lines]) => (
        <section key={source} class="ds-shop-panel" aria-label={source}>
          <h3>{source}</h3>
          <Log lines={lines} />
        </section>
      ))}
      {withCode.length === 0 && unlistedLogs.length === 0 ? (
        <Empty icon="check" title="Nothing to report">
          Each widget, wallpaper and app that you install gets a line here.
        </Empty>
      ) : (
        <PagedList
          items={withCode.toSorted((a, b) => rankByLog(b) - rankByLog(a))}
          class="ds-shop-rows"
          renderItem={(item) => (
            <Row
              key={item.about.slug}
              shop={shop}
              item={item}
              lines={logs.get(getLogSource(item.about)) ?? []}
            />
          )}
        />
      )}
    </>
  );
}

function Row({ shop, item, lines }: { shop: Shop; item: Item; lines: LogEntry[] }): JSX.Element {
  const tallies = Object.values(CATEGORIES).map((category) => {
    const count = lines.reduce((sum, line) => sum + (getCategory(line) === category ? line.count : 0), 0);
    return count > 0 && formatCount(count, category.noun);
  });
  const line = joinDetails(...tallies) || 'No problems';
  return (
    <li class="ds-shop-row" data-bundle={item.about.slug}>
      <ItemHeader shop={shop} item={item} line={line} />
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
  if (typeof usage === 'string') return <Meter fraction={0}>{usage}</Meter>;
  return (
    <Meter fraction={usage.used / usage.quota}>
      {formatBytes(usage.used)} of {formatBytes(usage.quota)}
    </Meter>
  );
}

function Log({ lines }: { lines: LogEntry[] }): JSX.Element {
  return (
    <ol class="ds-shop-log">
      {lines
        .slice(-MAX_LOG_LINES)
        .reverse()
        .map(({ kind, code, message, stack, time, count }) => (
          <li key={`${time} ${message}`}>
            <b data-kind={kind}>{getCategory({ kind, code }).label}</b>
            {stack ? (
              <details>
                <summary>{message}</summary>
                <pre>{stack}</pre>
              </details>
            ) : (
              <p>{message}</p>
            )}
            <span class="ds-shop-small-print">
              {joinDetails(count > 1 && `${count}×`, new Date(time).toLocaleTimeString())}
            </span>
          </li>
        ))}
    </ol>
  );
}

/** Creates a file for a bug report. It contains none of the bundles' data. */
function createReport({ installer, registry }: Shop): Blob {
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
