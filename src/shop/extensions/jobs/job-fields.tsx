// The parts of a job's form.

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { ExtensionType } from '../../../protocol/extensions.ts';
import { describeSchedule, EVENTS } from './describe.ts';
import { type Choices, Field, type FormState, Row } from './field.tsx';
import { INTERVALS, NEW_CARD } from './job-draft.ts';

const WEEKDAYS = ['Sundays', 'Mondays', 'Tuesdays', 'Wednesdays', 'Thursdays', 'Fridays', 'Saturdays'];
const DAYS: Choices = [
  ['*', 'Every day'],
  ['1-5', 'Monday to Friday'],
  ['0,6', 'Weekends'],
  ...WEEKDAYS.map((day, index): Choices[number] => [String(index), day]),
];
const WHEN: Choices = [
  ...Object.entries(INTERVALS),
  ['daily', 'At a time of day'],
  ['cron', 'On a cron schedule'],
  ['chain', 'After another job'],
  ['event', 'When an event happens'],
  ['webhook', 'When a webhook is called'],
  ['manual', 'Only when I run it'],
];

const toChoices = (names: string[]): Choices => names.map((name) => [name, name]);
const listNames = ({ extensions }: FormState, type: ExtensionType): Choices =>
  toChoices(extensions.filter((each) => each.type === type).map(({ name }) => name));

export function WhenFields({ form }: { form: FormState }): JSX.Element {
  const { when, schedule } = form.draft;
  const events = form.connectors.flatMap(({ name, events }) =>
    events.map((event) => `connector.${name}.${event}`),
  );
  return (
    <Row>
      <Field form={form} name="when" label="When" choices={WHEN} />
      {when === 'daily' && <Field form={form} name="time" label="Time" type="time" required />}
      {when === 'daily' && <Field form={form} name="days" label="Days" choices={DAYS} />}
      {when === 'cron' && (
        <Field
          form={form}
          name="schedule"
          label="Schedule"
          hint={describeSchedule(schedule) ?? 'Five fields, as in 0 8 * * 1-5'}
          required
        />
      )}
      {(when === 'daily' || when === 'cron') && (
        <Field
          form={form}
          name="timezone"
          label="Time zone"
          suggestions={Intl.supportedValuesOf('timeZone')}
          required
        />
      )}
      {when === 'chain' && <Field form={form} name="after" label="Job" choices={listNames(form, 'job')} />}
      {when === 'event' && (
        <Field
          form={form}
          name="event"
          label="Event"
          suggestions={[...Object.keys(EVENTS), ...events]}
          required
        />
      )}
    </Row>
  );
}

export function WorkFields({ form }: { form: FormState }): JSX.Element {
  const { draft, connectors } = form;
  const { source, when } = draft;
  const isSentData = ['chain', 'event', 'webhook'].includes(when);
  const [startsOpen] = useState(Boolean(draft.prompt || draft.agent));
  const integrations = listNames(form, 'integration');
  const functions = connectors.find(({ name }) => name === draft.connector)?.functions ?? [];
  const parameters = Object.keys(
    Object(functions.find(({ name }) => name === draft.function)?.parameters).properties ?? {},
  );
  const sources: Choices = [
    ['fetch', 'An address'],
    ['', isSentData ? 'What starts the job' : 'Nowhere'],
  ];
  if (connectors.length > 0) sources.push(['connector', 'A connector']);
  if (integrations.length > 0) sources.push(['integration', 'An integration']);
  return (
    <>
      <Row>
        <Field form={form} name="source" label="Get data from" choices={sources} />
        {source === 'fetch' && <Field form={form} name="url" label="Address" required />}
        {source === 'connector' && (
          <Field
            form={form}
            name="connector"
            label="Connector"
            choices={toChoices(connectors.map(({ name }) => name))}
            required
          />
        )}
        {source === 'connector' && (
          <Field
            form={form}
            name="function"
            label="Function"
            choices={functions.map(({ name, title }) => [name, title])}
            required
          />
        )}
        {source === 'integration' && (
          <Field form={form} name="integration" label="Integration" choices={integrations} required />
        )}
        {source === 'integration' && <Field form={form} name="path" label="Path" />}
      </Row>
      {source === 'connector' && (parameters.length > 0 || draft.params) && (
        <Field
          form={form}
          name="params"
          label="Parameters"
          hint={`A JSON object. It takes: ${parameters.join(', ')}.`}
        />
      )}
      <Row>
        {(source || isSentData || draft.pick) && (
          <Field form={form} name="pick" label="Part to keep" hint="Optional, as in items.0.price" />
        )}
        <Field
          form={form}
          name="template"
          label="Text"
          hint={
            source || isSentData
              ? 'Optional, as in Price: {{value}} €'
              : 'Optional. A fixed text makes a reminder.'
          }
        />
      </Row>
      <details open={startsOpen || !source}>
        <summary>Ask an agent</summary>
        <div class="ds-stack">
          <Field
            form={form}
            name="prompt"
            label="Prompt"
            type="lines"
            hint="It needs a model. The agent is given the data, and its answer is the result."
          />
          {(draft.prompt || draft.agent) && (
            <Field
              form={form}
              name="agent"
              label="Agent"
              choices={[['', 'The assistant'], ...listNames(form, 'agent')]}
            />
          )}
        </div>
      </details>
    </>
  );
}

export function ResultFields({ form }: { form: FormState }): JSX.Element {
  return (
    <Row>
      <Field
        form={form}
        name="widget"
        label="Show on a card"
        choices={[['', 'No card'], [NEW_CARD, 'A new card'], ...listNames(form, 'widget')]}
      />
      <Field
        form={form}
        name="notify"
        label="Notify me"
        choices={[
          ['', 'Never'],
          ['changed', 'When it changes'],
          ['always', 'Each time'],
        ]}
      />
      <Field form={form} name="file" label="Save to a file" hint="Optional, as in reports/{{date}}.md" />
    </Row>
  );
}
