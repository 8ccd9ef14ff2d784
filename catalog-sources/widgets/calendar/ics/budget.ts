/** Bounds the work that recurrence rules cause. Steps are counted, not time, so every device shows the same. */

/** Records some steps of work, and throws `RuleError` once there have been too many. */
export type Spend = (steps: number) => void;

/** Says why a rule cannot be followed, in words that complete "its rule …". */
export class RuleError extends Error {}

const STEPS_PER_CALENDAR = 1_000_000;
const STEPS_PER_EVENT = 60_000;
/** Enough for an ordinary rule, so those still work after runaway rules have used the calendar's steps up. */
const MIN_STEPS_PER_EVENT = 400;

/** Creates the budget for one pass over a calendar. Call the result once for each event. */
export function createBudget(): () => Spend {
  let total = 0;
  return () => {
    let left = total < STEPS_PER_CALENDAR ? STEPS_PER_EVENT : MIN_STEPS_PER_EVENT;
    return (steps) => {
      total += steps;
      left -= steps;
      if (left < 0) throw new RuleError('takes too long to work out');
    };
  };
}
