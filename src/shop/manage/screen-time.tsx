import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { formatCount } from '../../common/format-count.ts';
import createUsageService, { type UsageService } from '../../services/usage/service.ts';
import type { GoalProgress } from '../../services/usage/types.ts';
import { Button } from '../../ui/controls.tsx';
import { Heading } from '../components.tsx';
import { ConfirmDialog } from '../confirm-dialog.tsx';
import { formatDuration } from '../labels.ts';
import { reportProblem, runAction, type Shop } from '../shop.ts';
import { Goals } from './goals.tsx';
import { Meter } from './meter.tsx';
import './manage.css';

type UsageStats = Awaited<ReturnType<UsageService['summary']>> & { progress: GoalProgress[] };

export function ScreenTime({ shop }: { shop: Shop }): JSX.Element {
  const usage = shop.registry.getService(createUsageService);
  const [stats, setStats] = useState<UsageStats>();
  const [asking, setAsking] = useState(false);

  async function read(): Promise<void> {
    setStats({ ...(await usage.summary()), progress: await usage.progress() });
  }
  useEffect(() => {
    read().catch((error) => reportProblem(shop, 'Screen time could not be read', error));
  }, [usage.goals.value]);
  const erase = (): Promise<void> => runAction(shop, 'Nothing was erased', () => usage.erase().then(read));

  const description = usage.recording.value
    ? "Time in this desktop's widgets and apps is being recorded, because you allowed a widget to read it."
    : 'Nothing is being recorded. That happens only while a widget has your permission to read it.';
  return (
    <>
      <Heading title="Screen time" description={description} />
      {stats && (
        <>
          <section class="ds-shop-panel" aria-label="Today">
            <h3>Today</h3>
            {stats.today.length === 0 && <p>No time is recorded for today.</p>}
            {stats.today.map(({ slug, name, seconds }) => (
              <div key={slug} class="ds-shop-measured">
                <bdi>{name}</bdi>
                <Meter fraction={seconds / (stats.today[0]?.seconds ?? 1)}>{formatDuration(seconds)}</Meter>
              </div>
            ))}
          </section>
          <Goals shop={shop} usage={usage} progress={stats.progress} />
          <section class="ds-shop-panel" aria-label="Records">
            <h3>Records</h3>
            <p>
              {stats.days > 0
                ? `${formatDuration(stats.seconds)} over ${formatCount(stats.days, 'day')}, kept in this browser.`
                : 'None are kept.'}
            </p>
            <div>
              <Button variant="danger" disabled={stats.days === 0} onClick={() => setAsking(true)}>
                Erase
              </Button>
            </div>
          </section>
        </>
      )}
      {asking && (
        <ConfirmDialog
          title="Erase all recorded time?"
          confirmLabel="Erase"
          onConfirm={erase}
          onClose={() => setAsking(false)}
        >
          This cannot be undone. Your goals stay, and so does any copy that a widget made in its own data.
        </ConfirmDialog>
      )}
    </>
  );
}
