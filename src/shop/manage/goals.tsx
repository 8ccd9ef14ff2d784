import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { DeskshopError } from '../../common/errors.ts';
import { readNumber } from '../../forms/number-text.ts';
import type { UsageService } from '../../services/usage/service.ts';
import { type Goal, type GoalProgress, getUsageCategory } from '../../services/usage/types.ts';
import { IconButton } from '../../ui/icon-button.tsx';
import { NumberInput } from '../../ui/number-input.tsx';
import { formatDuration } from '../labels.ts';
import { runAction, type Shop } from '../shop.ts';
import { Meter } from './meter.tsx';
import './goals.css';

const OPERATORS: Record<Goal['operator'], string> = { at_most: 'at most', at_least: 'at least' };
const PERIODS: Record<Goal['period'], string> = { daily: 'a day', weekly: 'a week' };
const STATUS_LABELS = {
  at_most: { met: 'within', unmet: 'over' },
  at_least: { met: 'met', unmet: 'so far' },
};
const MINUTES_PER_WEEK = 7 * 24 * 60;

interface GoalsProps {
  shop: Shop;
  usage: UsageService;
  progress: GoalProgress[];
}

export function Goals({ shop, usage, progress }: GoalsProps): JSX.Element {
  const subjects = listSubjects(shop);
  const minutesId = useId();
  const [minutes, setMinutes] = useState('30');
  const change = (work: () => void): Promise<void> =>
    runAction(shop, 'Your goals were not changed', async () => work());

  function add(event: Event): void {
    event.preventDefault();
    const form = new FormData(event.currentTarget as HTMLFormElement);
    const [scope, ...subject] = String(form.get('subject')).split(':');
    const goal = {
      scope: scope as Goal['scope'],
      subject: subject.join(':'),
      operator: form.get('operator') as Goal['operator'],
      period: form.get('period') as Goal['period'],
    };
    void change(() => usage.addGoal({ ...goal, seconds: readSeconds(minutes) }));
  }

  return (
    <section class="ds-shop-panel" aria-label="Goals">
      <h3>Goals</h3>
      {progress.length === 0 && <p>Set how long you want to spend in a widget, an app or a category.</p>}
      {progress.map(({ goal, seconds, ratio, met }) => (
        <div key={goal.id} class="ds-shop-measured">
          <span>
            <bdi>{subjects[`${goal.scope}:${goal.subject}`] ?? goal.subject}</bdi>, {OPERATORS[goal.operator]}{' '}
            {formatDuration(goal.seconds)} {PERIODS[goal.period]}
          </span>
          <Meter fraction={ratio}>
            {formatDuration(seconds)} · {STATUS_LABELS[goal.operator][met ? 'met' : 'unmet']}
          </Meter>
          <IconButton
            icon="trash"
            label="Remove goal"
            onClick={() => change(() => usage.removeGoal(goal.id))}
          />
        </div>
      ))}
      {Object.keys(subjects).length === 0 ? (
        <p>Install a widget or an app first.</p>
      ) : (
        <form class="ds-shop-buttons ds-shop-goal" onSubmit={add}>
          <Choice name="subject" label="Widget, app or category" options={subjects} />
          <Choice name="operator" label="Limit or target" options={OPERATORS} />
          <label for={minutesId}>
            <NumberInput
              attributes={{ id: minutesId }}
              text={minutes}
              min={1}
              max={MINUTES_PER_WEEK}
              onChange={setMinutes}
            />{' '}
            minutes
          </label>
          <Choice name="period" label="Period" options={PERIODS} />
          <button type="submit" class="ds-button ds-button-primary">
            Add goal
          </button>
        </form>
      )}
    </section>
  );
}

function readSeconds(minutesText: string): number {
  const minutes = minutesText.trim() ? readNumber(minutesText) : 0;
  if (minutes >= 1 && minutes <= MINUTES_PER_WEEK) return Math.round(minutes * 60);
  throw new DeskshopError('invalid_arguments', `Enter from 1 to ${MINUTES_PER_WEEK} minutes.`);
}

/** Returns the label of everything that a goal can be about, by `<scope>:<subject>`. */
function listSubjects({ installer }: Shop): Record<string, string> {
  const tracked = installer.installed.value
    .map(({ manifest }) => manifest)
    .filter(({ type }) => type === 'widget' || type === 'app');
  const categories = tracked.map(getUsageCategory);
  return Object.fromEntries([
    ...tracked.map(({ slug, name }) => [`app:${slug}`, name]),
    ...categories.map((category) => [`category:${category}`, `All of ${category}`]),
  ]);
}

function Choice(props: { name: string; label: string; options: Record<string, string> }): JSX.Element {
  return (
    <select class="ds-field" name={props.name} aria-label={props.label} required>
      {Object.entries(props.options).map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}
