import { type Amount, getProgress, type Moment, splitDuration } from './moment.ts';

export const MARKUP = `
<div class="face">
  <h2 dir="auto"></h2>
  <time dir="auto"></time>
  <button class="edit" aria-label="Change the countdown"><svg viewBox="0 0 24 24"><path d="m5 19 1-4.5 10-10L19.5 8l-10 10z"/></svg></button>
  <p role="timer"></p>
  <div class="progress" aria-hidden="true">${'<i></i>'.repeat(60)}</div>
</div>
<form hidden>
  <input name="occasion" aria-label="Occasion" placeholder="Occasion" required autocomplete="off" dir="auto">
  <input name="at" aria-label="Date and time" type="datetime-local" max="9999-12-31T23:59" required>
  <button type="reset">Cancel</button>
  <button>Save</button>
</form>`;

function renderAmount({ unit, count }: Amount, suffix: string): string {
  const parts = new Intl.NumberFormat(undefined, { style: 'unit', unit, unitDisplay: 'long' }).formatToParts(
    count,
  );
  const name = parts.flatMap(({ type, value }) => (type === 'unit' ? value : [])).join(' ');
  return `<span><b>${count.toLocaleString()}</b> ${name}${suffix}</span> `;
}

function formatDate({ at }: Moment): string {
  const date = new Date(at);
  const timeStyle = date.getHours() || date.getMinutes() ? 'short' : undefined;
  return date.toLocaleString(undefined, { dateStyle: 'medium', timeStyle });
}

/** Returns text such as "Jul 11, 2026 · in 23 days". */
export function describeMoment(moment: Moment, now: number): string {
  const { count = 0, unit = 'second' } = splitDuration(moment.at - now)[0] ?? {};
  const relative = new Intl.RelativeTimeFormat().format(moment.at > now ? count : -count, unit);
  return `${formatDate(moment)} · ${relative}`;
}

export function drawMoment(face: HTMLElement, moment: Moment, now: number): void {
  const remainingMs = moment.at - now;
  const amounts = splitDuration(remainingMs);
  face.querySelector('h2')?.replaceChildren(moment.title);
  face.querySelector('time')?.replaceChildren(formatDate(moment));
  (face.querySelector('p') as HTMLElement).innerHTML =
    remainingMs <= 0 && remainingMs > -60_000
      ? '<span><b>Now</b></span>'
      : amounts
          .slice(0, remainingMs > 0 ? 3 : 1)
          .map((amount) => renderAmount(amount, remainingMs > 0 ? '' : ' ago'))
          .join('');

  const dots = face.querySelectorAll('i');
  const past = Math.floor(getProgress(moment, now) * dots.length);
  for (const [index, dot] of dots.entries()) dot.className = index < past ? 'past' : '';
}

/** Formats a time as the value of a `datetime-local` field. */
export const toDateTimeValue = (at: number): string =>
  new Date(at - new Date(at).getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
