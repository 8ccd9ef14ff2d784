import type { ComponentChildren, JSX } from 'preact';

/** One setting: its name and explanation, and then its control. */
export function Row(props: {
  title: string;
  detail?: string;
  icon?: JSX.Element;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="ds-settings-row">
      {props.icon}
      <div>
        <bdi>{props.title}</bdi>
        {props.detail && <p aria-live="polite">{props.detail}</p>}
      </div>
      {props.children}
    </div>
  );
}
