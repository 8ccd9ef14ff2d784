import type { ComponentChildren, JSX } from 'preact';

/** One setting: its name and explanation, and then its control. */
export function Row(props: {
  title: string;
  detail?: string;
  icon?: JSX.Element;
  /** Keeps screen readers from announcing each change of `detail`. */
  quiet?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="ds-settings-row">
      {props.icon}
      <div>
        <bdi>{props.title}</bdi>
        {props.detail && <p aria-live={props.quiet ? undefined : 'polite'}>{props.detail}</p>}
      </div>
      {props.children}
    </div>
  );
}
