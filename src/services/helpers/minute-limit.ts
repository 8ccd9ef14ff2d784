import { DeskshopError } from '../../common/errors.ts';

/** Gives a function that counts one use by a bundle, and throws `refusal` past `most` in any minute. */
export function minuteLimit(most: number, refusal: string): (slug: string) => void {
  const recent = new Map<string, number[]>();
  return (slug) => {
    const times = (recent.get(slug) ?? []).filter((time) => Date.now() - time < 60_000);
    if (times.length >= most) throw new DeskshopError('rate_limited', refusal);
    recent.set(slug, [...times, Date.now()]);
  };
}
