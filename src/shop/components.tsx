import type { ComponentChildren, JSX } from 'preact';
import { Icon, type IconName } from '../ui/icon.tsx';
import '../ui/fields.css';
import './components.css';

interface EmptyProps {
  icon: IconName;
  title: string;
  action?: ComponentChildren;
  children: ComponentChildren;
}

export function Empty({ icon, title, action, children }: EmptyProps): JSX.Element {
  return (
    <div class="ds-shop-empty">
      <Icon name={icon} size={30} />
      <h3>{title}</h3>
      <p>{children}</p>
      {action}
    </div>
  );
}

export function Heading(props: {
  title: string;
  description?: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="ds-shop-heading">
      <div>
        <h2>{props.title}</h2>
        {props.description && <p>{props.description}</p>}
      </div>
      {props.children}
    </div>
  );
}
