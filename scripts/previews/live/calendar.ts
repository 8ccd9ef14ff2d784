import type { LiveSample } from '../live-sample.ts';

function toReply(name: string, events: string[][]) {
  const lines = events.flatMap((event, index) => [
    'BEGIN:VEVENT',
    `UID:${name}${index}`,
    ...event,
    'END:VEVENT',
  ]);
  return { body: ['BEGIN:VCALENDAR', `X-WR-CALNAME:${name}`, ...lines, 'END:VCALENDAR'].join('\r\n') };
}

const replies = {
  'https://work.example.org/team.ics': toReply('Work', [
    ['SUMMARY:Planning', 'DTSTART:20260603T143000Z', 'RRULE:FREQ=WEEKLY', 'LOCATION:Room 2'],
    ['SUMMARY:Conference', 'DTSTART;VALUE=DATE:20260608', 'DTEND;VALUE=DATE:20260611'],
  ]),
  'https://club.example.org/fixtures.ics': toReply('Club', [
    ['SUMMARY:Training', 'DTSTART:20260606T100000Z', 'DURATION:PT2H', 'RRULE:FREQ=WEEKLY'],
  ]),
};

export default {
  settings: { calendars: Object.keys(replies).map((url) => ({ url })) },
  replies,
} satisfies LiveSample;
