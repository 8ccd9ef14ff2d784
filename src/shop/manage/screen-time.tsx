import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import createUsageService, { type UsageService } from '../../services/usage/service.ts';
import type { GoalProgress } from '../../services/usage/types.ts';
import { Button, Heading } from '../pieces.tsx';
import { Question } from '../question.tsx';
import { reportProblem, runAction, type Shop } from '../shop.ts';
import { formatCount, formatDuration } from '../words.ts';
import { Goals } from './goals.tsx';
import { Meter } from './meter.tsx';
import './manage.css';

type Figures = Awaited<ReturnType<UsageService['summary']>> & { progress: GoalProgress[] };

export function ScreenTime({ shop }: { shop: Shop }): JSX.Element {
  const usage = shop.registry.getService(createUsageService);
  const [figures, setFigures] = useState<Figures>();
  const [asking, setAsking] = useState(false);

  async function read(): Promise<void> {
    setFigures({ ...(await usage.summary()), progress: await usage.progress() });
  }
  useEffect(() => {
    read().catch((error) => reportProblem(shop, 'Screen time could not be read', error));
  }, [usage.goals.value]);
  const erase = (): Promise<void> => runAction(shop, 'Nothing was erased', () => usage.erase().then(read));

  const blurb = usage.recording.value
    ? "Time in this desktop's widgets and apps is being recorded, because you allowed a widget to read it."
    : 'Nothing is being recorded. That happens only while a widget has your permission to read it.';
  return (
    <>
      <Heading title="Screen time" blurb={blurb} />
      {figures && (
        <>
          <section class="ds-shop-panel" aria-label="Today">
            <h3>Today</h3>
            {figures.today.length === 0 && <p>No time is recorded for today.</p>}
            {figures.today.map(({ slug, name, seconds }) => (
              <div key={slug} class="ds-shop-measured">
                <bdi>{name}</bdi>
                <Meter share={seconds / (figures.today[0]?.seconds ?? 1)}>{formatDuration(seconds)}</Meter>
              </div>
            ))}
          </section>
          <Goals shop={shop} usage={usage} progress={figures.progress} />
          <section class="ds-shop-panel" aria-label="Records">
            <h3>Records</h3>
            <p>
              {figures.days > 0
                ? `${formatDuration(figures.seconds)} over ${formatCount(figures.days, 'day')}, kept in this browser.`
                : 'None are kept.'}
            </p>
            <div>
              <Button look="danger" disabled={figures.days === 0} onClick={() => setAsking(true)}>
                Erase
              </Button>
            </div>
          </section>
        </>
      )}
      {asking && (
        <Question title="Erase all recorded time?" yes="Erase" onYes={erase} onClose={() => setAsking(false)}>
          This cannot be undone. Your goals stay, and so does any copy that a widget made in its own data.
        </Question>
      )}
    </>
  );
}
